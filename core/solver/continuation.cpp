#include <algorithm>
#include <cmath>

#include "core/base/numerics/vector_kernels.hpp"
#include "core/solver/iteration.hpp"

namespace gibbsflow {
namespace {

/// Pseudo-arclength continuation of F(x) + e^μ · trickle = x: each step goes along the tangent of the curve of steady
/// states, and Newton's method returns to the curve across that tangent, moving both x and μ.
class Continuation {
 public:
  Continuation(Loop& loop, PassCounter& passes, std::span<const double> trickle)
      : loop_(loop), passes_(passes), trickle_(trickle) {}

  Ending run(double leastShare, const IterationGoal& goal) {
    constexpr int mostSteps = 150;
    Point here{loop_.guess(), 0};
    pass(here);
    Point heading = headingOf(linearise().second, {Matrix(here.tears.rows(), here.tears.columns()), -1});
    double reach = 0.2;
    for (int step = 0; step < mostSteps && reach > 1e-4; ++step) {
      const Loop before = loop_;
      Point next = ahead(here, heading, reach);
      std::optional<Point> tangent = returnToCurve(next, heading, reach);
      if (!tangent) {
        loop_ = before;
        reach /= 3;
        continue;
      }
      if (const std::optional<Ending> fate = passes_.fateOf(loop_, goal)) return *fate;
      if (next.level < std::log(leastShare)) return Ending::converged;
      here = std::move(next);
      heading = headingOf(std::move(*tangent), heading);
      reach = std::min(1.5 * reach, 0.7);
    }
    return Ending::stalled;
  }

 private:
  struct Point {
    Matrix tears;
    double level = 0;  // μ

    void add(double factor, const Point& other) {
      addScaled(tears.entries(), factor, other.tears.entries());
      level += factor * other.level;
    }
  };
  static constexpr double levelWeight = 0.1;

  void pass(const Point& point) {
    fed_.assign(trickle_.begin(), trickle_.end());
    scale(fed_, std::exp(point.level));
    loop_.setTrickle(fed_);
    passes_.pass(loop_, point.tears);
  }

  double product(const Point& a, const Point& b) const {
    return ChangeNorm(loop_).innerProduct(a.tears, b.tears) + levelWeight * levelWeight * a.level * b.level;
  }

  double lengthOf(const Point& from, const Point& step) const {
    return std::max(travel(loop_, from.tears, step.tears, 1e-6), levelWeight * std::abs(step.level));
  }

  /// Newton's step at a fixed μ, and the curve's change with μ, about the last pass.
  std::pair<Point, Point> linearise() const {
    const Linearisation slope(loop_);
    const BlockLu factors = slope.factor(leastDamping);
    const Matrix residual = loop_.residual();
    Matrix source(residual.rows(), residual.columns());
    for (std::size_t t = 0; t < source.rows(); ++t) addScaled(source.row(t).subspan(tangent::firstCell), 1, fed_);
    return {{slope.solve(factors, leastDamping, residual), 0}, {slope.solve(factors, leastDamping, source), 1}};
  }

  Point headingOf(Point tangent, const Point& earlier) const {
    const double length = std::copysign(std::sqrt(product(tangent, tangent)), product(tangent, earlier));
    scale(tangent.tears.entries(), 1 / length);
    tangent.level /= length;
    return tangent;
  }

  Point ahead(const Point& from, const Point& heading, double reach) const {
    Point step = heading;
    for (int shortening = 0; shortening < 50 && !(lengthOf(from, step) <= reach); ++shortening) step.add(-0.25, step);
    step.add(1, from);
    return step;
  }

  /// Gives the tangent there, if the curve is reached.
  std::optional<Point> returnToCurve(Point& point, const Point& heading, double reach) {
    for (int iteration = 0; iteration < 5; ++iteration) {
      pass(point);
      point.tears = loop_.guess();
      auto [step, alongCurve] = linearise();
      step.add(-product(step, heading) / product(alongCurve, heading), alongCurve);
      const double length = lengthOf(point, step);
      if (length < std::min(0.01, reach / 20)) return std::move(alongCurve);
      if (!(length < reach)) break;
      point.add(1, step);
    }
    return std::nullopt;
  }

  Loop& loop_;
  PassCounter& passes_;
  std::span<const double> trickle_;
  std::vector<double> fed_;
};

}  // namespace

Ending followFallingTrickle(Loop& loop, std::span<const double> trickle, double leastShare, PassCounter& passes,
                            const IterationGoal& goal) {
  try {
    return Continuation(loop, passes, trickle).run(leastShare, goal);
  } catch (const UnitFailure&) {
    return Ending::stalled;  // the curve has led somewhere absurd
  }
}

}  // namespace gibbsflow
