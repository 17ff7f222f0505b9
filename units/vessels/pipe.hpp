#pragma once

#include "units/vessels/vessel.hpp"

namespace gibbsflow {

struct PipeFlow {
  Stream outlet;
  VesselTotals totals;
};

/// Ideal plug flow, which is also a batch run for the residence time. Throws UnitFailure.
PipeFlow flowAsPlug(const Vessel& vessel, const Inlet& inlet);

/// Plug flow with axial dispersion and Danckwerts' boundaries. Throws UnitFailure.
PipeFlow flowWithDispersion(const Vessel& vessel, const Inlet& inlet, double peclet);

}  // namespace gibbsflow
