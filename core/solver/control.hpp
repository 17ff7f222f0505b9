#pragma once

#include "core/solver/plant.hpp"

namespace gibbsflow {

/// Solves the plant so that its controllers meet their targets and its remote formulas hold, all at once.
NetworkOutcome settleUnderControl(const Flowsheet& flowsheet, Plant& plant);

}  // namespace gibbsflow
