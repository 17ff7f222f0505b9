#pragma once

#include <vector>

#include "core/import/sizes/axis.hpp"

namespace gibbsflow::sizes {

bool isMesh(SizeUnit unit);

/// Sets the axis's unit and its reason, and says what was assumed.
void chooseUnit(const Block& block, std::optional<SizeUnit> chosen, std::optional<SizeUnit> mentioned, Axis& axis);

/// For sizes without a unit: the one that the file names elsewhere, or else the one that their magnitude suggests.
Verdict<SizeUnit> unitOfBareSizes(const std::vector<double>& sizes, std::optional<SizeUnit> mentioned);
/// Says so, and how to choose another.
Message sayAssumed(const Verdict<SizeUnit>& unit, Place place);

}  // namespace gibbsflow::sizes
