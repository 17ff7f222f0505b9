#pragma once

#include "core/solver/bracket.hpp"
#include "core/solver/control_equations.hpp"

namespace gibbsflow {

/// Solves the control equations from outside, with a steady state for each trial. This is slow, but it can also tell
/// that a target is out of reach.
class ControlSearch {
 public:
  using Vector = ControlEquations::Vector;

  ControlSearch(const Flowsheet& flowsheet, Plant& plant);

  ControlEquations& equations() { return equations_; }
  /// For a rough start, which no search may follow.
  void setTrialTolerance(double tolerance) { trialTolerance_ = tolerance; }

  /// Solves for the present values, and reads the equations. False if either fails.
  bool settle();
  bool settleAt(const Vector& point);
  /// Settles, and gives the formulas' parameters what they ask for, for as long as that brings them nearer. This solves
  /// formulas that only look upstream, and takes the others from their arbitrary start to about the right size.
  bool substitute();

  /// From the settled state.
  BoundedRoot searchNearby();
  /// From the present values, and then from others along the controllers' ranges. Nothing if none has a steady state.
  std::optional<BoundedRoot> searchEverywhere();
  /// Leaves the plant at the root, or says why there is none.
  NetworkOutcome conclude(const std::optional<BoundedRoot>& root);

  /// The least, over all trials, of the worst miss of a controller. Zero if trials have fallen on both sides.
  double nearestMiss() const { return bracket_.closed() ? 0 : nearestMiss_; }

 private:
  bool exhausted() const { return last_.status == SolveStatus::cancelled || plant_.outOfPasses(); }
  bool promising(const BoundedRoot& best);
  std::optional<BoundedRoot> searchBetweenBranches();
  bool settleNear(double miss);
  BoundedRoot searchOnBranch();

  Plant& plant_;
  ControlEquations equations_;
  double tolerance_;
  double trialTolerance_;
  NetworkOutcome last_;
  Bracket bracket_;
  double nearestMiss_ = INFINITY;
};

inline bool isFound(const std::optional<BoundedRoot>& root) {
  return root && root->status == BoundedRoot::Status::found;
}

}  // namespace gibbsflow
