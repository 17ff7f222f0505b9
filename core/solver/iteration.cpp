#include "core/solver/iteration.hpp"

#include <algorithm>

#include "core/base/stop.hpp"
#include "core/solver/measures.hpp"

namespace gibbsflow {

void PassCounter::pass(Loop& loop, const Matrix& guess) {
  make(&Loop::pass, loop, guess);
}

void PassCounter::quickPass(Loop& loop, const Matrix& guess) {
  make(&Loop::quickPass, loop, guess);
}

void PassCounter::make(void (Loop::*run)(), Loop& loop, const Matrix& guess) {
  if (stop_.stop_requested()) throw Interruption{SolveStatus::cancelled};
  stopIfAsked();  // a loop inside a unit has no token of its own
  if (count_ == limit_) throw Interruption{SolveStatus::notConverged};
  ++count_;
  latest_ = &loop;
  loop.setGuess(guess);
  (loop.*run)();
  if (progress_) progress_({count_, ChangeNorm(loop).size(loop.residual()), loop.grid().refine()});
}

bool meetsGoal(const Loop& loop, const IterationGoal& goal, double error, double residual) {
  // Where a pass changes nothing but the last digits, no method can come closer.
  constexpr double rounding = 2e-14;
  constexpr double promisedBalance = 1e-9;
  if (loop.unitError() > std::max(rounding, goal.tolerance / 10)) return false;
  if (residual <= rounding) return imbalance(loop) <= std::max(goal.tolerance, promisedBalance);
  return error <= goal.tolerance && imbalance(loop) <= goal.tolerance / 10;
}

std::optional<Ending> PassCounter::fateOf(const Loop& loop, const IterationGoal& goal) {
  if (tornSolids(loop) < goal.washoutSolids) return Ending::washedOut;
  const std::optional<BuildUp> found = findBuildUp(loop);
  if (found && (found->certain || !buildUp_ || found->passesOfSupply > buildUp_->passesOfSupply)) buildUp_ = found;
  return found && found->certain ? std::optional(Ending::buildsUp) : std::nullopt;
}

}  // namespace gibbsflow
