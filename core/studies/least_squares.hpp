#pragma once

#include "core/studies/search.hpp"

namespace gibbsflow {

/// What a result should be, and the size of miss that counts as one.
struct Goal {
  double value = 0;
  double scale = 1;
};

/// Σ ((result − value) / scale)²
double sumOfSquares(std::span<const double> results, std::span<const Goal> goals);

struct Descent {
  Point point;
  double sumOfSquares = 0;
  bool settled = false;  ///< false if it was still moving when its steps ran out
};

/// Levenberg and Marquardt's method within the bounds, from a point that has a response.
Descent minimiseSquares(Search& search, Point start, std::span<const Goal> goals);

/// How well measurements determine parameters, from the model linearised at the best fit.
struct Uncertainty {
  std::size_t degreesOfFreedom = 0;
  /// By parameter, in its own unit. None where the data do not determine it.
  std::vector<std::optional<double>> standardErrors;
  double coverageFactor = 0;  ///< standard errors to each side of a 95 % interval
  std::vector<std::size_t> withoutEffect;
  std::vector<std::size_t> interchangeable;  ///< some change of these together leaves every result as it is
  Matrix correlations;
};

/// Covariance s² (JᵀJ)⁻¹, with J the scaled slopes and s² the sum of squares per degree of freedom, and Student's t.
Uncertainty estimateUncertainty(Search& search, const Point& best, std::span<const Goal> goals);

/// The chance of a sum of squares at least this large, if the scales are the true standard deviations.
double chanceOfMisfit(double sumOfSquares, std::size_t degreesOfFreedom);

}  // namespace gibbsflow
