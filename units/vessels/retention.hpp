#pragma once

#include "units/vessels/vessel.hpp"

// Real tanks hold more solids than they overflow. A size's retention r is its concentration inside over that in the
// outflow, both per m³ of slurry, so a particle stays for r τ. The rates use what is inside.
namespace gibbsflow {

/// Reads `solids_retention`, as Vessel::retention holds it.
std::vector<double> readRetention(Parameters& in);

/// The mean retention of the solids in an outflow, by mass.
double meanRetention(const Vessel& vessel, std::span<const double> outflowCells);

/// What is inside a steady tank with this outflow, as a flow of the same volume.
Stream heldBehind(const Vessel& vessel, const Stream& outflow);

/// Warns if the solids inside would be packed, and fails the solve if they would not fit.
void checkPacking(const Vessel& vessel, const Stream& outflow, UnitReport& report);

}  // namespace gibbsflow
