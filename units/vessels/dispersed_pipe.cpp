#include <algorithm>

#include "core/model/flowsheet/tangent.hpp"
#include "core/solver/network_solver.hpp"
#include "units/vessels/pipe.hpp"
#include "units/vessels/stirred_volume.hpp"

namespace gibbsflow {
namespace {

/// One of K stirred stages that exchange a backflow b = K/Pe − 1/2 times the net flow. This is the dispersion
/// equation in central differences, and its ends are Danckwerts' boundaries.
class Stage final : public Unit {
 public:
  Stage(const Vessel& vessel, double part, double forward, double back)
      : Unit(vessel.kinetics.population().grid()), volume_(vessel, part), forwardShare_(forward / (forward + back)) {}

  void run(const Inlet& inlet, std::span<Stream> outlets) const override {
    Stream contents = contentsOf(outlets);
    volume_.solve(inlet, contents);
    outlets[0].assignShare(contents, forwardShare_);
    outlets[1].assignShare(contents, 1 - forwardShare_);
  }

  std::vector<Matrix> linearise(const Inlet& inlet, std::span<const Stream> outlets,
                                const Matrix& change) const override {
    const Matrix response = volume_.linearise(inlet, contentsOf(outlets), change);
    return {tangent::shareOf(response, forwardShare_), tangent::shareOf(response, 1 - forwardShare_)};
  }

  VesselTotals totals(const Inlet& inlet, std::span<const Stream> outlets) const {
    Stream contents = contentsOf(outlets);
    return volume_.totals(inlet, contents);
  }

 private:
  static Stream contentsOf(std::span<const Stream> outlets) {
    Stream contents = outlets[0];
    contents.addFlows(outlets[1]);
    return contents;
  }

  StirredVolume volume_;
  double forwardShare_;
};

PipeFlow flowThroughStages(const Vessel& vessel, const Inlet& inlet, std::size_t count, double backflow) {
  // Stage k has the streams 2k forward and 2k + 1 back, and the feed comes last.
  const auto forwardOf = [&](std::size_t k) { return k + 1 < count ? 1 + backflow : 1; };
  const auto backOf = [&](std::size_t k) { return k > 0 ? backflow : 0; };
  Network network{{}, std::vector<std::string>(2 * count + 1)};
  NetworkState state{std::vector<Stream>(2 * count + 1, inlet.stream), true};
  Models stages;
  for (std::size_t k = 0; k < count; ++k) {
    network.units.push_back({std::to_string(k), {k == 0 ? 2 * count : 2 * k - 2}, 2 * k, 2});
    if (k + 1 < count && backflow > 0) network.units.back().inlets.push_back(2 * k + 3);
    stages.push_back(std::make_shared<Stage>(vessel, 1 / static_cast<double>(count), forwardOf(k), backOf(k)));
    state.streams[2 * k].assignShare(inlet.stream, forwardOf(k));
    state.streams[2 * k + 1].assignShare(inlet.stream, backOf(k));
  }
  const std::vector<Part> parts = splitIntoParts(network);
  const NetworkOutcome outcome = solveNetwork({network, parts, stages, {}, {.tolerance = 1e-10}}, state);
  if (outcome.status != SolveStatus::solved)
    throw UnitFailure(
        "its dispersion equations have no steady state that could be found; its rates may be far too high");

  PipeFlow flow{state.streams[2 * count - 2]};
  for (std::size_t k = 0; k < count; ++k) {
    std::vector<const Stream*> entering;
    for (const std::size_t stream : network.units[k].inlets) entering.push_back(&state.streams[stream]);
    Inlet mixed;
    mix(entering, mixed);
    VesselTotals totals = static_cast<const Stage&>(*stages[k]).totals(mixed, {&state.streams[2 * k], 2});
    totals.residenceTime *= forwardOf(k) + backOf(k);
    flow.totals.add(totals);
  }
  return flow;
}

PipeFlow blend(const PipeFlow& a, const PipeFlow& b, double shareOfB) {
  PipeFlow flow;
  flow.outlet.assignShare(a.outlet, 1 - shareOfB);
  flow.outlet.addFlows(b.outlet, shareOfB);
  flow.totals.add(a.totals, 1 - shareOfB);
  flow.totals.add(b.totals, shareOfB);
  return flow;
}

}  // namespace

PipeFlow flowWithDispersion(const Vessel& vessel, const Inlet& inlet, double peclet) {
  // The stages are refined with the size grid, so that one setting governs all discretisation.
  const double refine = std::clamp(vessel.kinetics.population().grid().refine(), 2, 6);
  const double count = std::ceil(refine * std::clamp(6 * std::sqrt(peclet), 2.0, 16.0));
  const auto staged = [&](double number) {
    return flowThroughStages(vessel, inlet, static_cast<std::size_t>(count), count / number - 0.5);
  };

  // Stages can stand only for a range of Pe. Beyond it the outlet is linear in 1/Pe, and below it in Pe.
  constexpr double lowest = 0.05;
  const double highest = 2 * count;
  PipeFlow flow = peclet > highest  ? blend(flowAsPlug(vessel, inlet), staged(highest), highest / peclet)
                  : peclet < lowest ? blend(flowThroughStages(vessel, inlet, 1, 0), staged(lowest), peclet / lowest)
                                    : staged(peclet);

  // The stages mix with their own heat capacities, but a unit's heat balance is in its inlet's.
  const HeatExchange& heat = vessel.heat;
  const VesselTotals& totals = flow.totals;
  const double surplus =
      heat.released(totals.grown + totals.nucleated) - heat.loss(totals.temperature) - heat.cooling(totals.temperature);
  flow.outlet.temperature =
      heat.setTemperature.value_or(withinFits(inlet.stream.temperature + surplus / inlet.heatCapacityFlow));
  return flow;
}

}  // namespace gibbsflow
