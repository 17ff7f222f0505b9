#pragma once

#include <complex>

#include "core/solver/solution.hpp"

namespace gibbsflow {

struct SlowestMode {
  std::optional<std::complex<double>> value;  ///< the eigenvalue, 1/h; none if nothing in the flowsheet has a state
  double hours = 0;                           ///< the sum of the residence times in the loop that has it
};

/// Of a steady solution, whose streams are given on this grid. Parts of the flowsheet that do not act back on each
/// other have their own eigenvalues, and are taken one by one. Throws UnitFailure.
SlowestMode findSlowestMode(const Solution& steady, const SizeGrid& grid, const std::vector<Stream>& streams,
                            const std::stop_token& stop);

}  // namespace gibbsflow
