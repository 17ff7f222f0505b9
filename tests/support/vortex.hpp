#pragma once

#include <vector>

namespace gibbsflow::testing {

/// The Taylor–Green vortex at Re 1600, in a periodic box of side 2π with a starting speed of 1.
struct VortexMoment {
  double time;
  double energy;  ///< kinetic, per volume
};

/// About every 0.25 units of time.
std::vector<VortexMoment> taylorGreenVortex(int cells, double until);

}  // namespace gibbsflow::testing
