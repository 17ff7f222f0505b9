#pragma once

#include "core/solver/solution.hpp"

namespace gibbsflow {

/// The value of a tag of the kind `result` or `contents`.
std::optional<double> readReport(const Tag& tag, const UnitReport& report, const SizeGrid& grid);

/// What a unit says about the state that these streams, of the whole flowsheet, put it in.
UnitReport reportOn(const PlacedUnit& unit, const Unit& model, std::span<const Stream> streams);

/// Mass that would leave the top of the grid stays in its last cell, where it is too fine and has too much surface.
void warnOfGridTop(Solution& solution);

}  // namespace gibbsflow
