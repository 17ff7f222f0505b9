#include "core/solver/bordered_newton.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/numerics/dense.hpp"
#include "core/base/numerics/vector_kernels.hpp"
#include "core/solver/iteration.hpp"

namespace gibbsflow {
namespace {

using Vector = ControlEquations::Vector;

/// The tears of each loop and the control unknowns, or a change or the residuals of these.
struct Point {
  std::vector<Matrix> tears;
  Vector control;

  Point& add(double factor, const Point& other) {
    for (std::size_t k = 0; k < tears.size(); ++k) addScaled(tears[k].entries(), factor, other.tears[k].entries());
    addScaled(control, factor, other.control);
    return *this;
  }
  Point plus(double factor, const Point& other) const { return Point(*this).add(factor, other); }
  Point times(double factor) const { return plus(-1, *this).add(factor, *this); }
};

struct Failure {};

/// A step that must be cut to less than this share of itself is blocked.
constexpr double leastShare = 1e-3;

/// The loops' own factors eliminate x, which leaves a small system in p. That leaves out how a correction of x moves g,
/// and how one loop moves the next. Both are of low rank, so Anderson's acceleration takes them up in a step or two.
class BorderedNewton {
 public:
  BorderedNewton(Plant& plant, ControlEquations& equations, double tolerance, Branch branch)
      : plant_(plant), equations_(equations), tolerance_(tolerance), branch_(branch) {}

  bool run() {
    constexpr int mostLinearisations = 10;
    here_.control = equations_.coordinates();
    passAt(here_);
    equations_.rescale(bounds_);
    here_.control = equations_.coordinates();
    for (const Loop& loop : loops_) here_.tears.push_back(loop.guess());
    residual_ = residuals();
    memory_ = plant_.state().memory;
    for (int round = 0; round < mostLinearisations; ++round) {
      norms_ = std::vector<ChangeNorm>(loops_.begin(), loops_.end());
      if (round > 0 || !remembersLoops()) lineariseLoops();
      lineariseBorder();
      if (!iterate()) continue;
      plant_.remember(memory_);
      return true;
    }
    return false;
  }

 private:
  void passAt(const Point& point) {
    equations_.moveTo(point.control);
    loops_ = plant_.passOnce(point.tears);
    if (!equations_.read()) throw Failure();
  }

  Point residuals() {
    Point result{{}, equations_.residuals()};
    for (const Loop& loop : loops_) result.tears.push_back(loop.residual());
    return result;
  }

  double sizeOf(const Point& change) const {
    double size = 0;
    for (const double entry : change.control) size = std::max(size, std::abs(entry));
    for (std::size_t k = 0; k < norms_.size(); ++k) size = std::max(size, norms_[k].size(change.tears[k]));
    return size;
  }

  double product(const Point& a, const Point& b) const {
    double sum = dot(a.control, b.control);
    for (std::size_t k = 0; k < norms_.size(); ++k) sum += norms_[k].innerProduct(a.tears[k], b.tears[k]);
    return sum;
  }

  bool remembersLoops() const {
    return std::ranges::equal(memory_, loops_, [](const std::shared_ptr<const LoopMemory>& kept, const Loop& loop) {
      return kept->signature == loop.signature();
    });
  }

  void lineariseLoops() {
    memory_.clear();
    for (const Loop& loop : loops_) {
      Linearisation slope(loop);
      BlockLu factors = slope.factor(leastDamping);
      if (branch_ == Branch::attracting && factors.sign() <= 0) throw Failure();
      memory_.push_back(
          std::make_shared<LoopMemory>(LoopMemory{loop.signature(), std::move(slope), std::move(factors)}));
    }
  }

  /// Each loop's Newton step at a fixed p.
  Point loopStep(const Point& residual) const {
    Point step{{}, Vector(residual.control.size())};
    for (std::size_t k = 0; k < memory_.size(); ++k)
      step.tears.push_back(memory_[k]->slope.solve(memory_[k]->factors, leastDamping, residual.tears[k]));
    return step;
  }

  /// For each unknown, the direction in which the loops stay steady, and the slope of g along it. A difference along
  /// the direction both gives that slope and corrects the direction.
  void lineariseBorder() {
    constexpr double differenceStep = 1e-5;
    constexpr double goodEnough = 0.1;
    const std::size_t count = here_.control.size();
    Matrix slopes(count, count);
    directions_.assign(count, here_.times(0));
    for (std::size_t j = 0; j < count; ++j) {
      Point& direction = directions_[j];
      direction.control[j] = 1;
      const double sign = here_.control[j] + differenceStep <= bounds_.high[j] ? 1 : -1;
      for (std::size_t round = 0; round <= memory_.size() + 1; ++round) {
        const double step = sign * differenceStep / sizeOf(direction);
        passAt(here_.plus(step, direction));
        const Point slope = residuals().add(-1, residual_).times(1 / step);
        for (std::size_t i = 0; i < count; ++i) slopes(i, j) = slope.control[i];
        const Point correction = loopStep(slope);
        direction.add(1, correction);
        if (round > 0 && sizeOf(correction) < goodEnough * sizeOf(direction)) break;
      }
    }
    border_ = DenseLu(std::move(slopes));
    if (border_.sign() == 0) throw Failure();
  }

  Point newtonStep() const {
    Point step = loopStep(residual_);
    Matrix moves(directions_.size(), 1);
    std::ranges::copy(residual_.control, moves.entries().begin());
    border_.solve(moves);
    for (std::size_t j = 0; j < directions_.size(); ++j) step.add(-moves(j, 0), directions_[j]);
    return step;
  }

  /// What one step did to the point, and to Newton's step from it.
  struct Secant {
    Point moved;
    Point changed;
  };

  /// Combines the secants so that Newton's step is least.
  Point accelerated(const Point& step, const std::vector<Secant>& secants) const {
    constexpr double ridge = 1e-10;
    Matrix normal(secants.size(), secants.size());
    Matrix weights(secants.size(), 1);
    for (std::size_t i = 0; i < secants.size(); ++i) {
      for (std::size_t j = 0; j < secants.size(); ++j) normal(i, j) = product(secants[i].changed, secants[j].changed);
      normal(i, i) += ridge;
      weights(i, 0) = product(secants[i].changed, step);
    }
    DenseLu(std::move(normal)).solve(weights);
    Point better = step;
    for (std::size_t i = 0; i < secants.size(); ++i)
      better.add(-weights(i, 0), secants[i].moved).add(-weights(i, 0), secants[i].changed);
    return better;
  }

  double shareWithinBounds(const Point& step) const {
    double share = 1;
    for (std::size_t j = 0; j < step.control.size(); ++j) {
      const double room = (step.control[j] < 0 ? bounds_.low[j] : bounds_.high[j]) - here_.control[j];
      if (step.control[j] != 0) share = std::min(share, room / step.control[j]);
    }
    return share;
  }

  /// At an end of a range only the loops move. If they are all but steady there, the target lies beyond it.
  Point stepAtBound() const {
    constexpr double allButSteady = 0.1;
    Point step = loopStep(residual_);
    if (sizeOf(step) < allButSteady) throw Failure();
    return step;
  }

  /// The share of a step that stays within the bounds, and changes no flow by more than a factor of two.
  double allowedShare(const Point& step) const {
    constexpr double reach = 0.7;
    double share = shareWithinBounds(step);
    for (std::size_t k = 0; k < loops_.size(); ++k) {
      while (share > leastShare &&
             !(travel(loops_[k], here_.tears[k], step.times(share).tears[k], NewtonPlan().minorShare) <= reach))
        share *= 0.7;
    }
    if (!(share > leastShare)) throw Failure();
    return share;
  }

  /// Steps with the present slopes until they have converged, or have stopped serving.
  bool iterate() {
    constexpr std::size_t mostSteps = 15;
    constexpr std::size_t stepsJudged = 3;  // together, since one may only make up for the last
    constexpr double slowest = 0.2;
    std::vector<Secant> secants;
    std::vector<double> sizes;
    for (Point step = newtonStep(); sizes.size() < mostSteps;) {
      sizes.push_back(sizeOf(step));
      if (sizes.size() > 1 && isSolved(sizes.back())) return true;
      if (sizes.size() > stepsJudged && !(sizes.back() < slowest * sizes[sizes.size() - 1 - stepsJudged])) return false;
      Point wanted = secants.empty() ? step : accelerated(step, secants);
      const bool blocked = shareWithinBounds(wanted) < leastShare;
      if (blocked) wanted = stepAtBound();
      const double share = allowedShare(wanted);
      const Point before = here_;
      passAt(here_.add(share, wanted));
      for (std::size_t k = 0; k < loops_.size(); ++k) here_.tears[k] = loops_[k].guess();
      residual_ = residuals();
      if (blocked || share < 1) return false;
      Point next = newtonStep();
      const Point changed = next.plus(-1, step);
      if (const double length = std::sqrt(product(changed, changed)); length > 0)
        secants.push_back({here_.plus(-1, before).times(1 / length), changed.times(1 / length)});
      step = std::move(next);
    }
    return false;
  }

  bool isSolved(double stepSize) const {
    return stepSize <= tolerance_ &&
           std::ranges::all_of(residual_.control, [this](double miss) { return std::abs(miss) <= tolerance_; });
  }

  Plant& plant_;
  ControlEquations& equations_;
  double tolerance_;
  Branch branch_;
  BoundedProblem bounds_;
  Point here_;
  Point residual_;           // at `here_`
  std::vector<Loop> loops_;  // after the last pass
  std::vector<ChangeNorm> norms_;
  std::vector<std::shared_ptr<const LoopMemory>> memory_;
  std::vector<Point> directions_;
  DenseLu border_;
};

}  // namespace

bool solveBordered(Plant& plant, ControlEquations& equations, double tolerance, Branch branch) {
  // Whatever goes wrong here, the next route either avoids it or reports it.
  try {
    return BorderedNewton(plant, equations, tolerance, branch).run();
  } catch (const Failure&) {
  } catch (const Interruption&) {
  } catch (const UnitFailure&) {
  } catch (const InputError&) {
  }
  return false;
}

}  // namespace gibbsflow
