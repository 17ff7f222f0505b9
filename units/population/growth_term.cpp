#include "units/population/growth_term.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/base/numerics/vector_kernels.hpp"

namespace gibbsflow {

GrowthTerm::GrowthTerm(const SizeGrid& grid)
    : areas_(grid.particleAreas().begin(), grid.particleAreas().end()),
      lookAhead_(areas_.size(), 1),
      lean_(std::numbers::ln2 / grid.refine() / 24) {
  const std::span<const double> masses = grid.particleMasses();
  for (std::size_t i = 0; i + 1 < masses.size(); ++i) perMassStep_.push_back(1 / (masses[i + 1] - masses[i]));
  perMassStep_.push_back(-1 / masses.back());
}

void GrowthTerm::stopLookingAhead(double position) {
  for (std::size_t i = 0; i < lookAhead_.size(); ++i)
    lookAhead_[i] = std::clamp(std::abs(position - static_cast<double>(i) - 1.5) - 0.5, 0.0, 1.0);
}

GIBBSFLOW_VECTORISED void GrowthTerm::evaluate(std::span<const double> counts, double surface, State& state) const {
  const std::size_t n = counts.size();
  for (std::vector<double>* values :
       {&state.surfaces, &state.differences, &state.weights, &state.ratios, &state.change})
    values->resize(n + 1);
  double* q = state.surfaces.data();
  double* u = state.differences.data();
  double* weights = state.weights.data();
  double* ratios = state.ratios.data();
  double* change = state.change.data();
  const double* areas = areas_.data();
  const double* lookAhead = lookAhead_.data();
  const double lean = lean_;
  const double* perStep = perMassStep_.data();
  // Cells that hold next to nothing fall back to plain upwinding. So do the ends, where mass may pile up.
  const double floor = 1e-12 * surface + 1e-250;
#pragma omp simd
  for (std::size_t i = 0; i < n; ++i) q[i] = counts[i] * areas[i];
#pragma omp simd
  for (std::size_t i = 1; i < n - 1; ++i) {
    weights[i] = 2 / (q[i] + q[i - 1] + floor);
    u[i] = (q[i] - q[i - 1]) * weights[i];
  }
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (std::size_t i = 0; i < n; ++i) {
    const double ahead = u[i] + lookAhead[i] * (u[i + 1] - u[i]);
    ratios[i] = 1 + ahead * (1.0 / 3 + lean) + u[i] * (1.0 / 6 + lean) + ahead * u[i] * (1.0 / 12);
    sum += q[i] * ratios[i];
  }
  state.edgeSum = sum;
  change[0] = -q[0] * ratios[0] * perStep[0];
#pragma omp simd
  for (std::size_t i = 1; i < n; ++i)
    change[i] = q[i - 1] * ratios[i - 1] * perStep[i - 1] - q[i] * ratios[i] * perStep[i];
}

void GrowthTerm::addJacobian(const State& state, double factor, bool exact, ProfileMatrix& matrix,
                             std::span<double> edgeSumSlope) const {
  const std::size_t n = areas_.size();
  const std::vector<double>& u = state.differences;
  std::fill(edgeSumSlope.begin(), edgeSumSlope.end(), 0);
  for (std::size_t i = 0; i < n; ++i) {
    // ∂f/∂q of the previous cell, this one and the next.
    const double q = exact ? state.surfaces[i] : 0;
    const double perAhead = q * (1.0 / 3 + lean_ + u[i] * (1.0 / 12));
    const double perBehind = q * (1.0 / 6 + lean_ + (u[i] + lookAhead_[i] * (u[i + 1] - u[i])) * (1.0 / 12));
    const double ahead = perAhead * lookAhead_[i] * state.weights[i + 1];
    const double behind = (perBehind + perAhead * (1 - lookAhead_[i])) * state.weights[i];
    const double slopes[]{-behind * (1 + u[i] / 2),
                          state.ratios[i] - ahead * (1 + u[i + 1] / 2) + behind * (1 - u[i] / 2),
                          ahead * (1 - u[i + 1] / 2)};
    const double flow = factor * perMassStep_[i];
    double* from = matrix.row(i);
    double* to = i + 1 < n ? matrix.row(i + 1) : nullptr;
    for (std::size_t j = i == 0 ? 0 : i - 1; j < std::min(i + 2, n); ++j) {
      const double slope = slopes[j + 1 - i] * areas_[j];
      edgeSumSlope[j] += slope;
      from[j] -= flow * slope;
      if (to != nullptr) to[j] += flow * slope;
    }
  }
}

}  // namespace gibbsflow
