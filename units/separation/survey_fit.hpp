#pragma once

#include "units/distributions/distributions.hpp"
#include "units/separation/partition.hpp"

namespace gibbsflow {

/// Samples taken around one classifier at one time.
struct ClassifierSurvey {
  PassingFunction feed;
  PassingFunction overflow;
  PassingFunction underflow;
  std::vector<double> sizes;  ///< rising, at which the three are compared; at least two
  std::optional<double> bypass;
  std::optional<double> solidsRecovery;

  /// The R that best gives feed = R underflow + (1 − R) overflow. It is no share if the samples are mixed up.
  double balancedRecovery() const;
};

enum class SurveyCurve { rosinRammler, lynch, whiten, table };

/// Least squares in the passing of both products, with the feed as measured. The partition lies on `grid`, and the
/// fit depends only on its ends.
Partition fitPartition(const ClassifierSurvey& survey, SurveyCurve curve, const SizeGrid& grid, double cutFactor);

}  // namespace gibbsflow
