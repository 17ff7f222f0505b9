#pragma once

#include "core/model/flowsheet/unit.hpp"

namespace gibbsflow {

/// Reads the `selection` and `daughters` of a vessel's `breakage` group. Entry (i, j) of the result is the change of
/// the count in cell i for each particle in cell j, at a rate of 1. It keeps the mass. Empty unless the group is sound.
Matrix readBreakageMatrix(Parameters& in);

}  // namespace gibbsflow
