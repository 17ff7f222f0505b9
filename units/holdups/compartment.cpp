#include "units/holdups/compartment.hpp"

#include <algorithm>

#include "core/base/numerics/vector_kernels.hpp"
#include "units/common.hpp"

namespace gibbsflow {

Compartment::Compartment(const Shell& shell)
    : shell_(shell), cells_(shell.grid->cellCount()), mobileCells_(cells_), counts_(cells_), change_(cells_) {}

std::span<const double> Compartment::retention() const {
  return shell_.vessel != nullptr ? shell_.vessel->retention : std::span<const double>();
}

void Compartment::hold(std::span<const double> state) {
  const std::span<const double> masses = shell_.grid->particleMasses();
  const std::size_t n = cells_.size();
  std::copy_n(state.begin(), bulk::solids, contents_.begin());
  std::copy_n(state.begin() + tangent::firstCell, n, cells_.begin());
  mobileCells_ = cells_;
  for (std::size_t i = 0; i < retention().size(); ++i) mobileCells_[i] /= retention()[i];
  contents_[bulk::solids] = sum(cells_);
  contents_[bulk::mobileSolids] = retention().empty() ? contents_[bulk::solids] : sum(mobileCells_);
  if (shell_.vessel == nullptr) {
    reaction_ = bulk::react(shell_, contents_);
    return;
  }

  double& celsius = contents_[tangent::temperature];
  celsius = shell_.vessel->heat.setTemperature.value_or(celsius);
  UnitReport doubts;
  checkTemperature(celsius, doubts);
  if (!doubts.messages.empty()) throw UnitFailure(doubts.messages.front().text);

  // A count may dip below zero within the integrator's tolerance, and then takes no part.
  const PopulationBalance& population = shell_.vessel->kinetics.population();
  const double least = straight_ ? -HUGE_VAL : 1e-100;
#pragma omp simd
  for (std::size_t i = 0; i < n; ++i) counts_[i] = cells_[i] > least ? cells_[i] / masses[i] : 0;
  contents_[bulk::count] = sum(counts_);
  contents_[bulk::surface] = dot(counts_, shell_.grid->particleAreas());
  contents_[bulk::edgeSum] = 1;
  std::ranges::fill(change_, 0);
  if (straight_) {
    addScaled(counts_, -1, straight_->counts);
    if (terms_.growth.edgeSum > 0)
      contents_[bulk::edgeSum] += dot(straight_->edgeSumSlope, counts_) / terms_.growth.edgeSum;
    straight_->slope.subtractProduct(counts_, change_);
  } else {
    population.evaluate(counts_, terms_);
  }
  reaction_ = bulk::react(shell_, contents_);
  population.addChange(terms_, reaction_.intensities, change_);
#pragma omp simd
  for (std::size_t i = 0; i < n; ++i) change_[i] *= masses[i];
  if (!straight_) refillDeficits();
}

/// A cell below zero loses its deficit as fast as it would lose particles, so that its rate has no kink at zero for the
/// integrator to stumble on. The next cell pays for it.
void Compartment::refillDeficits() {
  const PopulationBalance& population = shell_.vessel->kinetics.population();
  for (std::size_t i = 0; i + 1 < cells_.size(); ++i) {
    if (cells_[i] >= 0) continue;
    const double refill = -cells_[i] * population.lossRate(terms_, reaction_.intensities, i);
    change_[i] += refill;
    change_[i + 1] -= refill;
  }
}

void Compartment::straighten() {
  if (shell_.vessel == nullptr) return;
  const PopulationBalance& population = shell_.vessel->kinetics.population();
  straight_.emplace(Straight{counts_, population.emptyJacobian(), counts_});
  population.negativeJacobian(counts_, terms_, reaction_.intensities, true, straight_->slope, straight_->edgeSumSlope);
}

void Compartment::pass(const bulk::Inflow& inflow, Overflow overflow) {
  inflow_ = inflow;
  overflow_ = overflow;
  motion_ = bulk::move(shell_, contents_, reaction_, inflow, overflow);
}

bulk::Inflow Compartment::bulkOutflow() const {
  bulk::Inflow leaving{};
  for (std::size_t row = 0; row < tangent::temperature; ++row)
    leaving[row] = turnover() * bulk::mobile(contents_, reaction_, row);
  leaving[tangent::temperature] = temperature();
  leaving[tangent::heatCapacity] = turnover() * reaction_.heatCapacity;
  leaving[tangent::firstCell] = turnover() * contents_[bulk::mobileSolids];
  return leaving;
}

void Compartment::outflow(Inlet& outflow) const {
  const bulk::Inflow leaving = bulkOutflow();
  Stream& stream = outflow.stream;
  std::copy_n(leaving.begin(), componentCount, stream.liquor.flows.begin());
  stream.boundSoda = leaving[tangent::boundSoda];
  stream.temperature = temperature();
  stream.cells = mobileCells_;
  scale(stream.cells, turnover());
  outflow.heatCapacityFlow = leaving[tangent::heatCapacity];
}

void Compartment::addLeavingCells(std::span<double> cells, double factor) const {
  addScaled(cells, factor * turnover(), mobileCells_);
}

void Compartment::rates(std::span<double> rates) const {
  std::ranges::copy(motion_.rates, rates.begin());
  rates[tangent::heatCapacity] = 0;
  std::ranges::copy(change_, rates.begin() + tangent::firstCell);
  addLeavingCells(rates.subspan(tangent::firstCell), -1);
}

Stream Compartment::contents() const {
  Stream contents{.temperature = temperature(), .boundSoda = contents_[tangent::boundSoda], .cells = cells_};
  std::copy_n(contents_.begin(), componentCount, contents.liquor.flows.begin());
  return contents;
}

VesselTotals Compartment::totals() const {
  const double part = shell_.capacity / shell_.vessel->volume;
  const Deposition& deposition = reaction_.deposition;
  return {.grown = volume() * deposition.grown,
          .nucleated = volume() * deposition.nucleated,
          .growthRate = part * deposition.growthRate,
          .agglomerationRate = part * shell_.vessel->kinetics.agglomerationRate(reaction_.at, deposition.growthRate),
          .temperature = part * temperature(),
          .stoppedAtSaturation = reaction_.stoppedAtSaturation};
}

void fillWith(const Stream& slurry, double volume, const LiquorLaws& laws, std::span<double> state) {
  const double given = slurry.volume(laws);
  Stream contents;
  contents.assignShare(slurry, given > 0 ? volume / given : 0);
  tangent::pack(contents, state);
}

}  // namespace gibbsflow
