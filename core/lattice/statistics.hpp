#pragma once

#include <span>

namespace gibbsflow::lattice {

struct Estimate {
  double value = 0;
  double error = 0;  ///< one standard error; not a number if there were too few samples to tell

  Estimate operator*(double factor) const { return {value * factor, error * factor}; }
};

/// The mean of samples in time. Its error comes from the means of ten batches, widened where they are correlated.
Estimate meanOf(std::span<const double> samples);

}  // namespace gibbsflow::lattice
