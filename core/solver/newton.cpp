#include <algorithm>
#include <cmath>

#include "core/base/numerics/vector_kernels.hpp"
#include "core/solver/iteration.hpp"
#include "core/solver/measures.hpp"

namespace gibbsflow {
namespace {

/// Newton's method on the tears. Near the answer it keeps one linearisation and improves it by Broyden's updates.
/// Far from it, steps are damped until they stay within a reach that grows while the linearisation proves good.
class NewtonIteration {
 public:
  NewtonIteration(Loop& loop, PassCounter& passes, const IterationGoal& goal, const NewtonPlan& plan,
                  std::shared_ptr<const LoopMemory>& memory)
      : loop_(loop), passes_(passes), goal_(goal), plan_(plan), memory_(memory), reach_(plan.firstReach) {}

  Ending run(const Matrix& start) {
    const int lastPass = passes_.count() + plan_.patience;
    if (memory_) {
      passes_.quickPass(loop_, start);
    } else {
      passes_.pass(loop_, start);
    }
    while (passes_.count() < lastPass) {
      if (const std::optional<Ending> fate = passes_.fateOf(loop_, goal_)) return *fate;
      const Point here{loop_.guess(), loop_.residual(), ChangeNorm(loop_)};
      if (meetsGoal(loop_, goal_, INFINITY, here.norm.size(here.residual))) return Ending::converged;
      Progress progress = memory_ ? stepWithOldSlope(here) : Progress::none;
      if (progress == Progress::none) progress = stepWithNewSlope(here);
      if (progress == Progress::converged) return Ending::converged;
      if (progress == Progress::none) break;
    }
    return Ending::stalled;
  }

 private:
  struct Point {
    Matrix guess;
    Matrix residual;
    ChangeNorm norm;
  };
  enum class Progress { none, stepped, converged };

  static Matrix moved(const Point& from, const Matrix& step) {
    Matrix guess = from.guess;
    for (std::size_t i = 0; i < guess.entries().size(); ++i) {
      // What a step takes almost to zero is most likely zero, and the next pass refills it if not.
      const double sum = guess.entries()[i] + step.entries()[i];
      guess.entries()[i] = std::abs(sum) < 1e-7 * guess.entries()[i] ? 0 : sum;
    }
    return guess;
  }

  /// Broyden's good update, in the form that needs only the earlier steps (Deuflhard's recursion).
  Progress stepWithOldSlope(const Point& here) {
    constexpr double slowest = 0.3;
    Matrix step = memory_->slope.solve(memory_->factors, leastDamping, here.residual);
    for (std::size_t i = 1; i < steps_.size(); ++i) {
      const double share =
          here.norm.innerProduct(step, steps_[i - 1]) / here.norm.innerProduct(steps_[i - 1], steps_[i - 1]);
      addScaled(step.entries(), share, steps_[i].entries());
    }
    if (!steps_.empty()) {
      const Matrix& last = steps_.back();
      const double contraction = here.norm.size(step) / here.norm.size(last);
      if (!(contraction < slowest)) return Progress::none;
      scale(step.entries(),
            1 / (1 - std::min(0.5, here.norm.innerProduct(step, last) / here.norm.innerProduct(last, last))));
      if (meetsGoal(loop_, goal_, 2 * here.norm.size(step), INFINITY)) return Progress::converged;
    }
    if (!(travel(loop_, here.guess, step, plan_.minorShare) <= std::min(reach_, plan_.firstReach)))
      return Progress::none;
    passes_.quickPass(loop_, moved(here, step));
    steps_.push_back(std::move(step));
    return Progress::stepped;
  }

  /// The δ of ((1 + damping) I − F′) δ = length · residual.
  struct Trial {
    BlockLu factors;
    Matrix step;
    double damping = leastDamping;
    double length = 1;
  };

  /// Damps or shortens the step until it is within reach, and returns its travel.
  std::optional<double> restrain(const Point& here, const Linearisation& slope, Trial& trial) const {
    while (trial.damping < 1e4 && trial.length > 1e-6) {
      const double distance = travel(loop_, here.guess, trial.step, plan_.minorShare);
      // With a negative determinant, the step leads towards a state that the plant runs away from: the empty one.
      const bool repelling = plan_.followFlow && trial.factors.sign() < 0 && loop_.growsSolids();
      if (distance <= reach_ && !repelling) return distance;
      if (!plan_.followFlow) {
        trial.length /= 2;
        scale(trial.step.entries(), 0.5);
        continue;
      }
      trial.damping = trial.damping == leastDamping ? std::max(damping_ / 9, 1e-9) : 3 * trial.damping;
      trial.factors = slope.factor(trial.damping);
      trial.step = slope.solve(trial.factors, trial.damping, here.residual);
    }
    return std::nullopt;
  }

  /// What the linearisation did not foresee of the step just taken, as a share of that step.
  double missOf(const Point& here, const Linearisation& slope, const Trial& trial) const {
    Matrix surprise = loop_.residual();
    addScaled(surprise.entries(), -trial.damping, trial.step.entries());

    addScaled(surprise.entries(), trial.length - 1, here.residual.entries());
    const ChangeNorm norm(loop_);
    return norm.size(slope.solve(trial.factors, trial.damping, surprise)) / norm.size(trial.step);
  }

  /// Takes the step, and takes it again shorter for as long as it lands far from where it was meant to.
  bool advance(const Point& here, const Linearisation& slope, Trial& trial) {
    constexpr double shortestReach = 0.01;
    while (const std::optional<double> distance = restrain(here, slope, trial)) {
      passes_.pass(loop_, moved(here, trial.step));
      const double miss = missOf(here, slope, trial);
      if (miss < 0.4) reach_ = std::max(reach_, std::min(2 * *distance, plan_.longestReach));
      if (miss > 0.8) reach_ = std::max(std::min(reach_, *distance), shortestReach);
      if (miss < 1.5 || *distance <= shortestReach) return std::isfinite(miss);
      reach_ = std::min(*distance, 2.0) / 2;
    }
    return false;
  }

  Progress stepWithNewSlope(const Point& here) {
    memory_.reset();
    steps_.clear();
    Linearisation slope(loop_);
    Trial trial{slope.factor(leastDamping)};
    trial.step = slope.solve(trial.factors, leastDamping, here.residual);
    const bool converged = meetsGoal(loop_, goal_, here.norm.size(trial.step), INFINITY);
    if (!converged && !advance(here, slope, trial)) return Progress::none;
    if (trial.damping > leastDamping) {
      damping_ = trial.damping;
    } else if (trial.length == 1) {
      memory_ = std::make_shared<LoopMemory>(LoopMemory{loop_.signature(), std::move(slope), std::move(trial.factors)});
      steps_.push_back(std::move(trial.step));
    }
    return converged ? Progress::converged : Progress::stepped;
  }

  Loop& loop_;
  PassCounter& passes_;
  const IterationGoal& goal_;
  const NewtonPlan& plan_;
  std::shared_ptr<const LoopMemory>& memory_;
  double reach_;
  double damping_ = 0.3;       // the last that was needed
  std::vector<Matrix> steps_;  // taken with the present slope
};

}  // namespace

Ending iterateNewton(Loop& loop, const Matrix& start, PassCounter& passes, const IterationGoal& goal,
                     const NewtonPlan& plan, std::shared_ptr<const LoopMemory>& memory) {
  return NewtonIteration(loop, passes, goal, plan, memory).run(start);
}

}  // namespace gibbsflow
