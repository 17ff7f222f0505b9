#include "units/population/population_balance.hpp"

#include <algorithm>

#include "core/base/numerics/vector_kernels.hpp"
#include "core/base/stop.hpp"

namespace gibbsflow {
namespace {

double perEdgeSum(const PopulationBalance::Terms& terms, double grown) {
  return terms.growth.edgeSum > 0 ? grown / terms.growth.edgeSum : 0;
}

}  // namespace

PopulationBalance::PopulationBalance(const SizeGrid& grid) : grid_(grid), nucleus_(grid.placeNucleus()), growth_(grid) {
  shapeJacobian();
}

void PopulationBalance::setKernel(Matrix kernel, double cutoff) {
  joining_ = JoiningTerm(grid_, std::move(kernel), cutoff);
  growth_.stopLookingAhead(Cutoff(grid_, cutoff).position());
  shapeJacobian();
}

void PopulationBalance::setBreakage(Matrix changes) {
  breakage_ = std::move(changes);
  shapeJacobian();
}

void PopulationBalance::shapeJacobian() {
  const std::size_t n = grid_.cellCount();
  extents_.resize(n);
  for (std::size_t i = 0; i < n; ++i) {
    const std::size_t band = i < joining_.reachedCells() ? i + 3 : i + 2;
    const std::size_t end = breakage_.empty() ? std::max(band, joining_.influentialCells()) : n;
    extents_[i] = {i < std::max<std::size_t>(joining_.reachedCells(), 2) ? 0 : i - 2, std::min(end, n) - 1};
  }
}

std::vector<double> PopulationBalance::countsOf(std::span<const double> cells) const {
  std::vector<double> counts(cells.size());
  const double* masses = grid_.particleMasses().data();
#pragma omp simd
  for (std::size_t i = 0; i < counts.size(); ++i) counts[i] = cells[i] / masses[i];
  return counts;
}

void PopulationBalance::toCells(std::span<const double> counts, std::span<double> cells) const {
  constexpr double negligible = 1e-100;  // the squares of smaller counts would slow the arithmetic
  for (std::size_t i = 0; i < counts.size(); ++i)
    cells[i] = counts[i] > negligible ? counts[i] * grid_.particleMasses()[i] : 0;
}

void PopulationBalance::evaluate(std::span<const double> counts, Terms& terms) const {
  stopIfAsked();  // every step of a tank's iteration or a pipe's march comes here
  terms.count = sum(counts);
  terms.surface = dot(counts, grid_.particleAreas());
  growth_.evaluate(counts, terms.surface, terms.growth);
  terms.joining.resize(joining_.reachedCells());
  terms.joiningLoss.resize(joining_.reachedCells());
  joining_.evaluate(counts, terms.joining, terms.joiningLoss);
  terms.breaking.resize(breakage_.rows());
  for (std::size_t i = 0; i < breakage_.rows(); ++i)
    terms.breaking[i] = dot(breakage_.row(i).subspan(i), counts.subspan(i));
}

void PopulationBalance::addChange(const Terms& terms, const Intensities& intensities, std::span<double> change) const {
  addScaled(change, perEdgeSum(terms, intensities.grown), std::span(terms.growth.change).first(change.size()));
  change[nucleus_.cell] += intensities.nuclei * nucleus_.here;
  change[nucleus_.cell + 1] += intensities.nuclei * nucleus_.next;
  addScaled(change, intensities.joining, terms.joining);
  addScaled(change, intensities.breaking, terms.breaking);
}

double PopulationBalance::fastestLoss(std::span<const double> counts, const Terms& terms,
                                      const Intensities& intensities) const {
  const double speed = perEdgeSum(terms, intensities.grown);
  double fastest = 0;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    if (counts[i] <= 1e-25 * terms.count) continue;
    double loss = speed * growth_.lossRate(terms.growth, i);
    if (i < terms.joiningLoss.size()) loss += intensities.joining * terms.joiningLoss[i];
    if (!breakage_.empty()) loss -= intensities.breaking * breakage_(i, i);
    fastest = std::max(fastest, loss);
  }
  return fastest;
}

void PopulationBalance::negativeJacobian(std::span<const double> counts, const Terms& terms,
                                         const Intensities& intensities, bool exact, ProfileMatrix& matrix,
                                         std::span<double> edgeSumSlope) const {
  matrix.clear();
  joining_.fillJacobian(counts, -intensities.joining, matrix);
  growth_.addJacobian(terms.growth, -perEdgeSum(terms, intensities.grown), exact, matrix, edgeSumSlope);

  for (std::size_t i = 0; i < breakage_.rows(); ++i) {
    addScaled({matrix.row(i) + i, counts.size() - i}, -intensities.breaking, breakage_.row(i).subspan(i));
  }
}

std::vector<SizeFunction> PopulationBalance::sizeFunctions() const {
  if (joining_.joiningCells() == 0) return {};
  SizeFunction kernel{"Agglomeration kernel"};
  for (std::size_t i = 0; i < grid_.cellCount(); ++i) {
    for (std::size_t j = 0; j < grid_.cellCount(); ++j) kernel.values.push_back(joining_.kernel(i, j));
  }
  return {kernel};
}

}  // namespace gibbsflow
