#pragma once

#include "core/solver/plant.hpp"

namespace gibbsflow {

/// Solves the plant so that its controllers meet their targets and its remote formulas hold, all at once.
/// The unknowns are few, so Newton's method works on them from outside, with a steady state for each trial.
NetworkOutcome settleUnderControl(const Flowsheet& flowsheet, Plant& plant);

}  // namespace gibbsflow
