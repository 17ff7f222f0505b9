#include <algorithm>
#include <cmath>

#include "core/solver/iteration.hpp"
#include "core/solver/measures.hpp"

namespace gibbsflow {
namespace {

/// Wegstein's method: each entry is extrapolated along its own secant, x ← q x + (1 − q) F(x) with q = s/(s − 1).
class Wegstein {
 public:
  Matrix next(const Matrix& guess, const Matrix& produced) {
    // Plain passes between extrapolations let the entries that are coupled settle again.
    constexpr int period = 4;
    Matrix result = produced;
    if (slopes_.empty()) slopes_ = Matrix(guess.rows(), guess.columns());
    const bool extrapolate = ++passes_ % period == 0;
    for (std::size_t i = 0; passes_ > 1 && i < result.entries().size(); ++i) {
      const double moved = guess.entries()[i] - lastGuess_.entries()[i];
      if (std::abs(moved) <= 1e-14 * std::abs(guess.entries()[i])) continue;
      const double slope = (produced.entries()[i] - lastProduced_.entries()[i]) / moved;
      const bool steady = std::abs(slope - slopes_.entries()[i]) < 1e-4 * (1 - slope);
      slopes_.entries()[i] = slope;
      if (!extrapolate || slope >= 1) continue;
      // The usual bound is lifted only for an entry that behaves like a linear recycle.
      const double q = std::clamp(slope / (slope - 1), steady ? -1e6 : -5, 0.0);
      result.entries()[i] =
          std::max(q * guess.entries()[i] + (1 - q) * produced.entries()[i], 0.5 * produced.entries()[i]);
    }
    lastGuess_ = guess;
    lastProduced_ = produced;
    return result;
  }

 private:
  int passes_ = 0;
  Matrix lastGuess_;
  Matrix lastProduced_;
  Matrix slopes_;
};

}  // namespace

Ending iterateSubstitution(Loop& loop, Matrix guess, PassCounter& passes, const IterationGoal& goal, bool wegstein) {
  Wegstein accelerator;
  std::optional<Linearisation> slope;
  std::optional<BlockLu> factors;
  while (true) {
    passes.pass(loop, guess);
    const ChangeNorm norm(loop);
    const Matrix residual = loop.residual();
    const double change = norm.size(residual);
    if (!std::isfinite(change)) return Ending::stalled;
    if (change <= goal.tolerance) {
      // A small step can hide a large error, so the error is taken to be the length of Newton's step.
      if (!slope) factors = slope.emplace(loop).factor(leastDamping);
      if (meetsGoal(loop, goal, norm.size(slope->solve(*factors, leastDamping, residual)), change))
        return Ending::converged;
    }
    if (const std::optional<Ending> fate = passes.fateOf(loop, goal)) return *fate;
    guess = wegstein ? accelerator.next(loop.guess(), loop.produced()) : loop.produced();
  }
}

}  // namespace gibbsflow
