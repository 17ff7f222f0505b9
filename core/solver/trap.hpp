#pragma once

#include "core/solver/linearisation.hpp"
#include "core/solver/measures.hpp"

// Particles that are too coarse ever to leave a loop build up however slowly they come, and a pass shows only rounding.
namespace gibbsflow {

/// Whether some tear's coarsest tenth is more than a trace, and next to none is discharged. It may still break up or
/// grow.
bool keepsCoarsest(const Loop& loop);

/// If the loop has all but stopped moving, and some tear's coarsest tenth stays in it for good: where, and from what
/// size. `memory` may be null.
std::optional<Finding> findTrap(const Loop& loop, const LoopMemory* memory);

}  // namespace gibbsflow
