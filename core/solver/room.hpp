#pragma once

#include "core/solver/loop.hpp"

namespace gibbsflow {

/// Throws InputError if the streams and the loops' linearisations cannot fit in the memory that is left.
void checkRoomToSolve(const Network& network, std::span<const Part> parts, const Models& models, bool linearised);

}  // namespace gibbsflow
