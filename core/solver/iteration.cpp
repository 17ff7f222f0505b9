#include "core/solver/iteration.hpp"

#include <algorithm>

#include "core/solver/measures.hpp"

namespace gibbsflow {

void PassCounter::pass(Loop& loop) {
  if (stop_.stop_requested()) throw Interruption{SolveStatus::cancelled};
  if (count_ == limit_) throw Interruption{SolveStatus::notConverged};
  ++count_;
  loop.pass();
  if (progress_) progress_({count_, ChangeNorm(loop).size(loop.residual()), loop.grid().refine()});
}

bool meetsGoal(const Loop& loop, const IterationGoal& goal, double error, double residual) {
  // Where a pass changes nothing but the last digits, no method can come closer.
  constexpr double rounding = 2e-14;
  constexpr double promisedBalance = 1e-9;
  if (residual <= rounding) return imbalance(loop) <= std::max(goal.tolerance, promisedBalance);
  return error <= goal.tolerance && imbalance(loop) <= goal.tolerance / 10;
}

std::optional<Ending> fateOf(const Loop& loop, const IterationGoal& goal) {
  if (tornSolids(loop) < goal.washoutSolids) return Ending::washedOut;
  if (findBuildUp(loop)) return Ending::buildsUp;
  return std::nullopt;
}

}  // namespace gibbsflow
