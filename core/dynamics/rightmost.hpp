#pragma once

#include <complex>
#include <functional>
#include <optional>
#include <span>

namespace gibbsflow {

/// A matrix J that is known only by what it does, in variables of about equal weight.
struct ShiftedProblem {
  double shift = 0;                                     ///< σ > 0, about as large as the eigenvalues that matter
  std::function<void(std::span<double>)> multiply;      ///< v ← J v
  std::function<void(std::span<double>)> precondition;  ///< v ← (I − J/σ)⁻¹ v, roughly
  std::span<const double> start;
  double tolerance = 0;  ///< of an eigenvalue, relative to it
};

struct RightmostEstimate {
  std::optional<std::complex<double>> converged;  ///< of those that have
  std::optional<std::complex<double>> likeliest;  ///< of those and the ones that may yet
};

/// The eigenvalue with the largest real part.
///
/// Arnoldi's method runs on (I − J/σ)⁻¹, which maps the left half plane into a disc. Whatever is slow to decay then
/// lies at the disc's rim, where that method converges first, whether or not it is the nearest to zero. Libraries
/// iterate until a set number of eigenvalues has converged, and most of a tank's never do.
RightmostEstimate rightmostEigenvalue(const ShiftedProblem& problem);

/// The same from the whole matrix, which for a small one is quicker, and exact even where eigenvalues crowd together.
std::optional<std::complex<double>> rightmostOfAll(std::size_t size,
                                                   const std::function<void(std::span<double>)>& multiply);

}  // namespace gibbsflow
