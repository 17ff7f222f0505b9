#pragma once

#include "units/vessels/vessel.hpp"

namespace gibbsflow {

/// All that the liquor's side of a stirred volume depends on.
struct BulkInput {
  Liquor liquor;  ///< these four are of the inlet
  double solids = 0;
  double temperature = 0;
  double heatCapacityFlow = 0;
  double count = 0;  ///< these two are of the contents
  double surface = 0;
  double retention = 1;  ///< the mean of the solids, by mass
};

struct BulkState {
  double precipitated = 0;
  double boundSoda = 0;  ///< newly trapped
  Liquor liquor;
  Conditions conditions;
  Deposition deposition;
  Intensities intensities;
  double share = 1;  ///< of what the laws ask for that the liquor can give
  double slope = 1;  ///< of the balance in `precipitated`, as a start for the next solve
};

/// The liquor, temperature and rates of `part` of a vessel, well mixed, when its particles have a given count and
/// surface. This is one equation in the tonnes precipitated, with a bracket, so it is solved from any `guess`.
BulkState balanceLiquor(const Vessel& vessel, double part, const BulkInput& input, const BulkState& guess);

}  // namespace gibbsflow
