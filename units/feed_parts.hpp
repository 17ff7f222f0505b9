#pragma once

#include "core/model/parameters/parameters.hpp"
#include "species/stream.hpp"

// The descriptions of a liquor and of solids that a feed has in common with other units.
namespace gibbsflow {

/// Reads a liquor's concentrations, and gives one m³/h of it, measured at 25 °C.
Liquor readComposition(Parameters& in);

/// Reads the group `psd`, and gives each cell's share of the mass. Empty unless it is `needed` and without fault.
std::vector<double> readSizeShares(Parameters& in, bool needed);

/// Reads `bound_soda` and `psd`, and gives the stream this much of such solids.
void readSolidsOf(Parameters& in, double flow, Stream& stream);

}  // namespace gibbsflow
