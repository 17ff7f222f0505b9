#pragma once

#include "core/model/flowsheet/flowsheet.hpp"

namespace gibbsflow {

/// The value of a tag of the kind `result` or `contents`.
std::optional<double> readReport(const Tag& tag, const UnitReport& report, const SizeGrid& grid);

/// What a unit says about the state that these streams, of the whole flowsheet, put it in.
UnitReport reportOn(const PlacedUnit& unit, const Unit& model, std::span<const Stream> streams);

}  // namespace gibbsflow
