#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <utility>

#include "core/base/messages/suggest.hpp"
#include "core/lattice/smagorinsky.hpp"
#include "core/lattice/statistics.hpp"
#include "units/kinetics/local_shear.hpp"
#include "units/stirred_vessel/state.hpp"

namespace gibbsflow {
namespace {

using lattice::Estimate;
using lattice::meanOf;
using lattice::StrainBins;
using State = VesselSimulation::State;
using Series = std::vector<double>;

constexpr std::string_view errorSuffix = ".error";

void set(VesselResults& results, std::string_view tag, Estimate estimate) {
  VesselFigure& figure = *std::ranges::find(results.figures, tag, &VesselFigure::tag);
  figure.value = estimate.value;
  figure.error = estimate.error;
}

Series plus(Series sum, const Series& terms, double factor = 1) {
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += factor * terms[i];
  return sum;
}

/// Each part is measured on its own, so what is left over tests them all.
void setPowerBudget(const State& state, VesselResults& results) {
  const VesselRecords& records = state.records;
  const Series shaft(records.shaftPower.begin() + state.plan.spinUpSamples, records.shaftPower.end());
  Series stored;
  for (std::size_t i = state.plan.spinUpSamples; i < state.samples(); ++i)
    stored.push_back((records.kineticEnergy[i] - (i > 0 ? records.kineticEnergy[i - 1] : 0)) /
                     LatticePlan::stepsPerSample);
  const Series dissipated = plus(records.molecular, records.eddies);
  const Series rest = plus(plus(plus(plus(shaft, dissipated, -1), records.damping, -1), records.slip, -1), stored, -1);
  set(results, "power_number", meanOf(shaft) * state.plan.powerNumber(1));
  set(results, "dissipation_number", meanOf(dissipated) * state.plan.powerNumber(1));
  const double perShaft = 1 / meanOf(shaft).value;
  set(results, "power.dissipation", meanOf(dissipated) * perShaft);
  set(results, "power.molecular", meanOf(records.molecular) * perShaft);
  set(results, "power.eddies", meanOf(records.eddies) * perShaft);
  set(results, "power.collision", meanOf(records.damping) * perShaft);
  set(results, "power.blade_slip", meanOf(records.slip) * perShaft);
  set(results, "power.stored", meanOf(stored) * perShaft);
  set(results, "power.unaccounted", meanOf(rest) * perShaft);
}

/// The mean at the height where it is highest.
Estimate peakOf(const Series& profiles, std::size_t samples) {
  const std::size_t heights = profiles.size() / samples;
  Estimate peak{NAN, NAN};
  Series atHeight(samples);
  for (std::size_t z = 0; z < heights; ++z) {
    for (std::size_t i = 0; i < samples; ++i) atHeight[i] = profiles[i * heights + z];
    if (const Estimate mean = meanOf(atHeight); z == 0 || mean.value > peak.value) peak = mean;
  }
  return peak;
}

/// The k, per sample, for which 1/(1 + k t) fits the mean count best. Its error is that of the rate from sample to
/// sample.
Estimate fitDecay(const Series& lost) {
  Series rates;
  double before = 0;
  for (const double share : lost) rates.push_back(share / (1 - share) - std::exchange(before, share / (1 - share)));
  Estimate rate = meanOf(rates);
  constexpr int gaussNewtonSteps = 20;
  for (int step = 0; step < gaussNewtonSteps; ++step) {
    double gradient = 0;
    double curvature = 0;
    for (std::size_t i = 0; i < lost.size(); ++i) {
      const double time = static_cast<double>(i + 1);
      const double left = 1 / (1 + rate.value * time);
      const double slope = time * left * left;
      gradient += slope * (lost[i] - rate.value * time * left);
      curvature += slope * slope;
    }
    rate.value = std::max(rate.value + gradient / curvature, rate.value / 2);
  }
  return rate;
}

VesselResults::Size sizeResults(const State& state, std::size_t index) {
  const lattice::Scales& scales = state.sizes[index].scales;
  const VesselRecords& records = state.records;
  const double volume = state.problem.sizes()[index].volume;
  const double dissipation = meanOf(plus(records.molecular, records.eddies)).value / state.domain.volume();
  const Estimate mean = meanOf(records.sizes[index].beta0);
  const Estimate observed = fitDecay(records.sizes[index].lost) *
                            (2 / (LatticePlan::startingCount * scales.seconds(LatticePlan::stepsPerSample)));
  return {volume,
          state.problem.agitationAt(volume).speed,
          scales.perSecond(std::sqrt(dissipation / state.plan.viscosity)),
          mean.value,
          mean.error,
          observed.value,
          observed.error};
}

/// Joins the fine bins into about eight to a doubling of the strain, keeping the mean of ε and of S² in each.
std::vector<SimulatedFlow::Bin> distributionOf(const State& state) {
  constexpr int joined = 8;
  constexpr double calmestShare = 1e-4;  // the calmest cells, up to this share, go into one bin
  const LatticePlan& plan = state.plan;
  const double cells = state.domain.volume() * static_cast<double>(state.records.slip.size());
  std::vector<SimulatedFlow::Bin> bins;
  SimulatedFlow::Bin sum{};
  for (int bin = 0; bin < StrainBins::count; ++bin) {
    const double share = state.records.cellsByStrain[bin] / cells;
    const double strain = StrainBins::middle(bin);
    sum = {sum.share + share, sum.dissipation + share * state.dissipationAt(strain),
           sum.strain + share * strain * strain};
    if ((bin + 1) % joined != 0 || sum.share <= (bins.empty() ? calmestShare : 0)) continue;
    bins.push_back({sum.share, sum.dissipation / sum.share / (std::pow(plan.speed, 3) * plan.diameter * plan.diameter),
                    std::sqrt(sum.strain / sum.share) / plan.speed});
    sum = {};
  }
  return bins;
}

void addDoubts(const State& state, VesselResults& results) {
  constexpr double coarsestImpeller = 16;  // cells across; the least that has been compared with measurements
  constexpr double settledShare = 0.05;
  const auto warn = [&](std::string tag, std::string text) {
    results.messages.push_back({Severity::warning, std::move(tag), std::move(text)});
  };
  if (state.plan.diameter < coarsestImpeller) {
    warn("cells", fmt::format("the impeller is {:.3g} cells across; below {} the figures are only a rough guide",
                              state.plan.diameter, coarsestImpeller));
  }
  if (const double stored = results.figure("power.stored").value; stored > settledShare) {
    warn("spin_up", fmt::format("{:.0f} % of the power still went into speeding the liquid up, so the flow was not "
                                "developed; give it a longer spin-up",
                                100 * stored));
  }
  for (const VesselProblem::Size& size : state.problem.sizes()) {
    Agitation agitation = state.problem.agitationAt(size.volume);
    agitation.powerNumber = results.flow.powerNumber;
    if (const std::string doubt = particleDoubt(size.cementation, agitation); !doubt.empty())
      warn("size", fmt::format("at {:.4g} m³, {}", size.volume, doubt));
  }
}

}  // namespace

std::vector<VesselFigure> VesselResults::declared() {
  return {{"reynolds", "Reynolds number"},
          {"power_number", "Power number, from the torque"},
          {"dissipation_number", "Power number, from ε"},
          {"flow_number", "Flow number"},
          {"jet_speed_near", "Jet over tip speed, at r/D = 0.54"},
          {"jet_speed", "Jet over tip speed, at r/D = 0.75"},
          {"jet_speed_far", "Jet over tip speed, at r/D = 0.97"},
          {"beta0_mean", "β0, mean over the volume", "m3/s"},
          {"beta0_observed", "β0, observed from the count", "m3/s"},
          {"power.dissipation", "Share of the power that ε sees"},
          {"power.molecular", "  in resolved shear"},
          {"power.eddies", "  in eddies smaller than a cell"},
          {"power.collision", "Share damped by the collision"},
          {"power.blade_slip", "Share lost in slip at the blades"},
          {"power.stored", "Share stored as motion"},
          {"power.unaccounted", "Share unaccounted for"},
          {"updates_per_second", "Cell updates a second", "1/s"}};
}

VesselFigure VesselResults::figure(std::string_view tag) const {
  const bool ofError = tag.ends_with(errorSuffix);
  const std::string_view name = tag.substr(0, tag.size() - (ofError ? errorSuffix.size() : 0));
  std::vector<std::string> tags;
  for (const VesselFigure& each : figures) {
    if (each.tag == name) return ofError ? VesselFigure{each.tag, each.label, each.unit, each.error, NAN} : each;
    tags.emplace_back(each.tag);
  }
  throw InputError(std::string(tag), "a vessel has no such result" + suggestOrList(name, tags));
}

VesselResults VesselSimulation::results() const {
  const State& state = *state_;
  state.requireFinished();
  const LatticePlan& plan = state.plan;
  VesselResults results;
  set(results, "reynolds", {state.problem.reynolds(), NAN});
  setPowerBudget(state, results);
  set(results, "flow_number", meanOf(state.records.discharge) * (1 / (plan.speed * std::pow(plan.diameter, 3))));
  std::size_t radius = 0;
  for (const std::string_view tag : {"jet_speed_near", "jet_speed", "jet_speed_far"}) {
    set(results, tag,
        peakOf(state.records.jets[radius++], state.records.slip.size()) *
            (1 / (std::numbers::pi * plan.speed * plan.diameter)));
  }
  for (std::size_t i = 0; i < state.sizes.size(); ++i) results.sizes.push_back(sizeResults(state, i));
  const VesselResults::Size& own = results.sizes.front();
  set(results, "beta0_mean", {own.beta0Mean, own.beta0MeanError});
  set(results, "beta0_observed", {own.beta0Observed, own.beta0ObservedError});
  set(results, "updates_per_second", {state.updates / (state.setUpSeconds + state.seconds), NAN});
  results.flow = {state.problem.command(),
                  state.problem.shape,
                  state.problem.cells,
                  state.problem.reynolds(),
                  results.figure("power_number").value,
                  distributionOf(state)};
  addDoubts(state, results);
  return results;
}

}  // namespace gibbsflow
