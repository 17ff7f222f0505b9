#pragma once

#include "core/model/flowsheet/unit.hpp"

namespace gibbsflow {

/// The share of each cell that one pass selects for breaking.
std::vector<double> readSelection(Parameters in);

/// Entry (i, j) is the share of the mass broken from cell j that lands in cell i. Each column adds up to 1.
Matrix readBreakageFunction(Parameters in);

}  // namespace gibbsflow
