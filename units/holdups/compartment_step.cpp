#include "units/holdups/compartment_step.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/numerics/vector_kernels.hpp"

namespace gibbsflow {
namespace {

constexpr double differenceStep = 1e-7;
constexpr std::size_t sumCount = bulk::inputCount - bulk::solids;

}  // namespace

CompartmentStep::CompartmentStep(const Compartment& compartment, double gamma, double leak)
    : shell_(compartment.shell_),
      gamma_(gamma),
      contents_(compartment.contents_),
      reaction_(compartment.reaction_),
      inflow_(compartment.inflow_),
      overflow_(compartment.overflow_),
      motion_(compartment.motion_),
      mobileCells_(compartment.mobileCells_),
      diagonal_(mobileCells_.size()),
      sums_(sumCount, mobileCells_.size()),
      responses_(driveCount, mobileCells_.size()),
      unknowns_(unknownCount, 1) {
  factorCells(compartment, leak);
  factorBorder(leak);
}

CompartmentStep::Border CompartmentStep::effectsOf(const bulk::Reaction& reaction, const bulk::Motion& motion) const {
  Border effects{};
  for (std::size_t row = 0; row < bulk::solids; ++row) effects[row] = gamma_ * motion.rates[row];
  const Intensities& acting = reaction.intensities;
  std::ranges::copy(std::array{acting.grown, acting.nuclei, acting.joining, acting.breaking, motion.turnover},
                    effects.begin() + bulk::inputCount);
  return effects;
}

void CompartmentStep::factorCells(const Compartment& compartment, double leak) {
  const std::span<const double> masses = shell_.grid->particleMasses();
  const std::span<const double> retention = compartment.retention();
  const auto slopeOf = [this](bulk::Input input) { return sums_.row(input - bulk::solids); };
  for (std::size_t i = 0; i < masses.size(); ++i) {
    const double mobility = retention.empty() ? 1 : 1 / retention[i];
    diagonal_[i] = 1 + leak + gamma_ * motion_.turnover * mobility;
    slopeOf(bulk::solids)[i] = 1;
    slopeOf(bulk::mobileSolids)[i] = mobility;
    slopeOf(bulk::count)[i] = 1 / masses[i];
    slopeOf(bulk::surface)[i] = shell_.grid->particleAreas()[i] / masses[i];
  }
  addScaled(responses_.row(turnover), -gamma_, mobileCells_);
  if (shell_.vessel != nullptr) {
    const PopulationBalance& population = shell_.vessel->kinetics.population();
    const PopulationBalance::Terms& terms = compartment.terms_;
    const Intensities& now = reaction_.intensities;
    const Intensities overStep{gamma_ * now.grown, 0, gamma_ * now.joining, gamma_ * now.breaking};
    const std::vector<double>& counts = compartment.straight_ ? compartment.straight_->counts : compartment.counts_;
    // The exact slope of the growth term can lose its pivots at a steep front, and the safer one then serves.
    for (const bool exact : {true, false}) {
      band_.emplace(population.emptyJacobian());
      population.negativeJacobian(counts, terms, overStep, exact, *band_, slopeOf(bulk::edgeSum));
      for (std::size_t i = 0; i < masses.size(); ++i) band_->row(i)[i] += diagonal_[i];
      if (band_->factor() != 0) break;
      band_.reset();
    }
    const Intensities units[]{{.grown = gamma_}, {.nuclei = gamma_}, {.joining = gamma_}, {.breaking = gamma_}};
    for (std::size_t drive = 0; drive < turnover; ++drive) {
      population.addChange(terms, units[drive], responses_.row(drive));
      for (std::size_t i = 0; i < masses.size(); ++i) responses_(drive, i) *= masses[i];
    }
    const double edgeSum = terms.growth.edgeSum;
    for (std::size_t i = 0; i < masses.size(); ++i)
      slopeOf(bulk::edgeSum)[i] *= edgeSum > 0 ? 1 / edgeSum / masses[i] : 0;
  }
  for (std::size_t drive = 0; drive < driveCount; ++drive) solveCells(responses_.row(drive));
}

void CompartmentStep::solveCells(std::span<double> cells) {
  if (!band_) {
    for (std::size_t i = 0; i < cells.size(); ++i) cells[i] /= diagonal_[i];
    return;
  }
  const double* masses = shell_.grid->particleMasses().data();
  const double* perMass = sums_.row(bulk::count - bulk::solids).data();
#pragma omp simd
  for (std::size_t i = 0; i < cells.size(); ++i) cells[i] *= perMass[i];
  band_->solve(cells);
#pragma omp simd
  for (std::size_t i = 0; i < cells.size(); ++i) cells[i] *= masses[i];
}

void CompartmentStep::factorBorder(double leak) {
  constexpr double leastShare = 1e-9;
  const Border base = effectsOf(reaction_, motion_);
  const double mass = std::max(reaction_.volume, leastShare * shell_.capacity);
  for (std::size_t k = 0; k < unknownCount; ++k) {
    const double own = k < bulk::inputCount ? contents_[k] : base[k];
    scales_[k] = own > 0 ? own : 1;
  }
  for (const std::size_t input : {bulk::solids, bulk::mobileSolids}) scales_[input] = mass;
  std::fill_n(scales_.begin(), tangent::temperature, mass);
  scales_[tangent::temperature] = zeroCelsius;

  Matrix system(unknownCount, unknownCount);
  const bool held = shell_.vessel != nullptr && shell_.vessel->heat.setTemperature;
  for (std::size_t input = 0; input < bulk::inputCount; ++input) {
    if ((input == tangent::temperature && held) || (input >= bulk::count && !(contents_[bulk::count] > 0))) continue;
    bulk::Contents moved = contents_;
    moved[input] += differenceStep * scales_[input];
    const bulk::Reaction reaction = bulk::react(shell_, moved);
    const Border now = effectsOf(reaction, bulk::move(shell_, moved, reaction, inflow_, overflow_));
    for (std::size_t k = 0; k < unknownCount; ++k) system(k, input) = (base[k] - now[k]) / differenceStep / scales_[k];
  }
  for (std::size_t input = bulk::solids; input < bulk::inputCount; ++input) {
    for (std::size_t drive = 0; drive < driveCount; ++drive) {
      system(input, bulk::inputCount + drive) = -dot(sums_.row(input - bulk::solids), responses_.row(drive)) *
                                                scales_[bulk::inputCount + drive] / scales_[input];
    }
  }
  for (std::size_t k = 0; k < unknownCount; ++k) system(k, k) += k < bulk::solids ? 1 + leak : 1;
  border_ = DenseLu(std::move(system));
}

void CompartmentStep::solve(std::span<double> change, std::span<const double> inflowChange,
                            std::span<double> outflowChange) {
  const std::span<double> cells = change.subspan(tangent::firstCell);
  Border given{};
  std::copy_n(change.begin(), bulk::solids, given.begin());
  if (!inflowChange.empty()) {
    addScaled(cells, gamma_, inflowChange.subspan(tangent::firstCell));
    bulk::Inflow moved{};
    std::copy_n(inflowChange.begin(), tangent::firstCell, moved.begin());
    moved[tangent::firstCell] = sum(inflowChange.subspan(tangent::firstCell));
    const double flow = inflow_[tangent::heatCapacity];
    double size = flow * std::abs(moved[tangent::temperature]) / zeroCelsius;
    for (std::size_t row = 0; row < moved.size(); ++row) size += row != tangent::temperature ? std::abs(moved[row]) : 0;
    if (size > 1e-100 && flow > 0) {
      const double step = differenceStep * flow / size;
      for (std::size_t row = 0; row < moved.size(); ++row) moved[row] = inflow_[row] + step * moved[row];
      const Border base = effectsOf(reaction_, motion_);
      const Border now = effectsOf(reaction_, bulk::move(shell_, contents_, reaction_, moved, overflow_));
      for (std::size_t k = 0; k < unknownCount; ++k) given[k] += (now[k] - base[k]) / step;
    }
  }
  solveCells(cells);
  for (std::size_t k = 0; k < sumCount; ++k) given[bulk::solids + k] = dot(sums_.row(k), cells);
  if (border_.sign() != 0) {
    for (std::size_t k = 0; k < unknownCount; ++k) unknowns_(k, 0) = given[k] / scales_[k];
    border_.solve(unknowns_);
    for (std::size_t k = 0; k < unknownCount; ++k) given[k] = unknowns_(k, 0) * scales_[k];
  }
  std::copy_n(given.begin(), bulk::solids, change.begin());
  addRows(cells, std::span(given).subspan(bulk::inputCount), responses_, 0);

  const double faster = given[std::size_t{bulk::inputCount} + turnover];
  const double* mobility = sums_.row(bulk::mobileSolids - bulk::solids).data();
  double* leaving = outflowChange.data() + tangent::firstCell;
#pragma omp simd
  for (std::size_t i = 0; i < cells.size(); ++i)
    leaving[i] = motion_.turnover * mobility[i] * cells[i] + faster * mobileCells_[i];
  for (std::size_t row = 0; row < tangent::temperature; ++row)
    outflowChange[row] = motion_.turnover * change[row] + faster * bulk::mobile(contents_, reaction_, row);
  const bool held = shell_.vessel != nullptr && shell_.vessel->heat.setTemperature;
  outflowChange[tangent::temperature] = held ? 0 : change[tangent::temperature];
  outflowChange[tangent::heatCapacity] = faster * reaction_.heatCapacity;
}

}  // namespace gibbsflow
