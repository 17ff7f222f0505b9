#include <algorithm>
#include <cmath>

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
    divide(contents, outlets);
  }

  std::unique_ptr<Follower> follower() const override { return std::make_unique<Following>(*this); }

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
  class Following final : public Follower {
   public:
    explicit Following(const Stage& stage) : stage_(stage), volume_(stage.volume_.follower()) {}

    double run(const Inlet& inlet, std::span<Stream> outlets) override {
      Stream contents = contentsOf(outlets);
      const double error = volume_->run(inlet, {&contents, 1});
      stage_.divide(contents, outlets);
      return error;
    }

   private:
    const Stage& stage_;
    std::unique_ptr<Follower> volume_;
  };

  void divide(const Stream& contents, std::span<Stream> outlets) const {
    outlets[0].assignShare(contents, forwardShare_);
    outlets[1].assignShare(contents, 1 - forwardShare_);
  }

  static Stream contentsOf(std::span<const Stream> outlets) {
    Stream contents = outlets[0];
    contents.addFlows(outlets[1]);
    return contents;
  }

  StirredVolume volume_;
  double forwardShare_;
};

/// The steady state of a row of stages. Stage k has the streams 2k forward and 2k + 1 back, and the feed comes last.
class StageRow {
 public:
  StageRow(const Vessel& vessel, const Inlet& inlet, std::size_t count, double peclet, double tolerance = 1e-10)
      : count_(count),
        backflow_(count > 1 ? static_cast<double>(count) / peclet - 0.5 : 0),
        network_{{}, std::vector<std::string>(2 * count + 1)},
        state_{std::vector<Stream>(2 * count + 1, inlet.stream), true} {
    // From the profile of a shorter row, one linearisation of this one serves to the end.
    constexpr std::size_t coarsening = 4;
    constexpr double startTolerance = 1e-2;
    const std::size_t fewer = count / coarsening;
    const std::unique_ptr<StageRow> shorter =
        fewer > 1 ? std::make_unique<StageRow>(vessel, inlet, fewer, std::min(peclet, 2.0 * static_cast<double>(fewer)),
                                               startTolerance)
                  : nullptr;
    for (std::size_t k = 0; k < count; ++k) {
      network_.units.push_back({std::to_string(k), {k == 0 ? 2 * count : 2 * k - 2}, 2 * k, 2});
      if (k + 1 < count && backflow_ > 0) network_.units.back().inlets.push_back(2 * k + 3);
      stages_.push_back(std::make_shared<Stage>(vessel, 1 / static_cast<double>(count), forwardOf(k), backOf(k)));
      const double position = (static_cast<double>(k) + 0.5) / static_cast<double>(count);
      const Stream start = shorter && shorter->solved() ? shorter->flowAt(position) : inlet.stream;
      state_.streams[2 * k].assignShare(start, forwardOf(k));
      state_.streams[2 * k + 1].assignShare(start, backOf(k));
    }
    const std::vector<Part> parts = splitIntoParts(network_);
    status_ = solveNetwork({network_, parts, stages_, {}, {.tolerance = tolerance}}, state_).status;
  }

  bool solved() const { return status_ == SolveStatus::solved; }

  PipeFlow flow() const {
    if (!solved()) {
      throw UnitFailure(
          "its dispersion equations have no steady state that could be found; its rates may be far too high");
    }
    PipeFlow whole{state_.streams[2 * count_ - 2]};
    for (std::size_t k = 0; k < count_; ++k) {
      std::vector<const Stream*> entering;
      for (const std::size_t stream : network_.units[k].inlets) entering.push_back(&state_.streams[stream]);
      Inlet mixed;
      mix(entering, mixed);
      VesselTotals totals = static_cast<const Stage&>(*stages_[k]).totals(mixed, {&state_.streams[2 * k], 2});
      totals.residenceTime *= forwardOf(k) + backOf(k);
      whole.totals.add(totals);
    }
    return whole;
  }

 private:
  double forwardOf(std::size_t k) const { return k + 1 < count_ ? 1 + backflow_ : 1; }
  double backOf(std::size_t k) const { return k > 0 ? backflow_ : 0; }

  /// The net flow with the contents at this share of the length, linearly between the stages' middles.
  Stream flowAt(double position) const {
    const auto last = static_cast<double>(count_ - 1);
    const double place = std::clamp(position * static_cast<double>(count_) - 0.5, 0.0, last);
    const std::size_t k = std::min(static_cast<std::size_t>(place), count_ - 2);
    const double share = place - static_cast<double>(k);
    const Stream& before = state_.streams[2 * k];
    const Stream& after = state_.streams[2 * k + 2];
    Stream between;
    between.assignShare(before, (1 - share) / forwardOf(k));
    between.addFlows(after, share / forwardOf(k + 1));
    between.temperature = std::lerp(before.temperature, after.temperature, share);
    return between;
  }

  std::size_t count_;
  double backflow_;
  Network network_;
  NetworkState state_;
  Models stages_;
  SolveStatus status_ = SolveStatus::notSolved;
};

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
    return StageRow(vessel, inlet, static_cast<std::size_t>(count), number).flow();
  };

  // Stages can stand only for a range of Pe. Beyond it the outlet is linear in 1/Pe, and below it in Pe.
  constexpr double lowest = 0.05;
  const double highest = 2 * count;
  PipeFlow flow = peclet > highest  ? blend(flowAsPlug(vessel, inlet), staged(highest), highest / peclet)
                  : peclet < lowest ? blend(StageRow(vessel, inlet, 1, 0).flow(), staged(lowest), peclet / lowest)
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
