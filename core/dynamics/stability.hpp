#pragma once

#include "core/solver/solution.hpp"

// Whether a steady state holds: the equations in time, linearised there, and their eigenvalue with the largest real
// part. Tanks are kept full, those off line are left out, and PI controllers act without their sample and delay.
namespace gibbsflow {

enum class StabilityCheck {
  quick,  ///< on a coarse grid, at about the cost of a cold solve; only a doubtful answer goes on to the project's grid
  exact,  ///< on the project's grid, as the tags need it
};

/// Sets `solution.stability`, and adds a warning if the state is unstable. Its seconds and passes stay as they are.
/// Does nothing unless it is solved.
void checkStability(Solution& solution, StabilityCheck check, const std::stop_token& stop = {});

/// Whether the tag, or one of these, reads as "not checked" without checkStability.
bool needsStability(const Tag& tag);
bool needsStability(std::span<const Tag> tags);
/// The check that a solve needs if these tags are asked of it.
StabilityCheck checkFor(std::span<const Tag> tags);

/// The hours in which the slowest disturbance falls to a twentieth, or those that a change takes to pass once through
/// the vessels, if that is longer. None unless it has been checked and is stable.
std::optional<double> settlingTime(const Solution& solution);

/// "settles in about 53 days", "unstable: swings with a period of 6.9 days"; empty if nothing holds anything.
std::string describeStability(const Solution& solution);

/// The text of the warning, for a rate above 0.
std::string warningOfInstability(const Stability& stability);

}  // namespace gibbsflow
