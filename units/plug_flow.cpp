#include <algorithm>
#include <mutex>

#include "core/model/flowsheet/tangent.hpp"
#include "units/holdups/holdups.hpp"
#include "units/vessels/pipe.hpp"
#include "units/vessels/stirred_volume.hpp"

namespace gibbsflow {
namespace {

class PlugFlow final : public Unit {
 public:
  explicit PlugFlow(Parameters& in)
      : Unit(in.grid()),
        vessel_(in),
        peclet_(in.optionalNumber(
            Number("peclet", dim::none,
                   "Péclet number of axial dispersion; if not given, the flow is ideal, as in a batch")
                .atLeast(0)
                .example(20))) {}

  void run(const Inlet& inlet, std::span<Stream> outlets) const override {
    outlets[0] = vessel_.online ? flow(inlet).outlet : inlet.stream;
  }

  /// That of tanks in series with about the same spread of residence times, which is near enough to steer by.
  std::vector<Matrix> linearise(const Inlet& inlet, std::span<const Stream> /*outlets*/,
                                const Matrix& change) const override {
    if (!vessel_.online) return {change};
    constexpr double mostTanks = 24;
    const int count = static_cast<int>(peclet_ ? std::min(std::round(1 + *peclet_ / 2), mostTanks) : mostTanks);
    const StirredVolume tank(vessel_, 1.0 / count);
    std::vector<Matrix> responses(1, change);
    Inlet entering = inlet;
    for (int k = 0; k < count; ++k) {
      Stream contents = entering.stream;
      tank.solve(entering, contents);
      responses[0] = tank.linearise(entering, contents, responses[0]);
      entering.stream = std::move(contents);
    }
    return responses;
  }

  void report(const Inlet& inlet, std::span<const Stream> outlets, UnitReport& report) const override {
    if (!vessel_.online) return reportOffline(vessel_, inlet, report);
    reportVessel(vessel_, inlet, outlets[0], flow(inlet).totals, report);
  }

  std::vector<SizeFunction> sizeFunctions() const override { return vessel_.kinetics.population().sizeFunctions(); }
  bool growsSolids() const override { return vessel_.online && vessel_.kinetics.deposits(); }
  bool makesParticles() const override { return vessel_.online && vessel_.kinetics.makesParticles(); }
  bool isOnline() const override { return vessel_.online; }
  std::unique_ptr<HoldUp> holdUp() const override { return pipeHoldUp(vessel_, peclet_); }

 private:
  /// A report asks again for what the last run has found, so that is kept.
  PipeFlow flow(const Inlet& inlet) const {
    std::vector<double> key(tangent::rowCount(inlet.stream));
    tangent::pack(inlet.stream, key);
    key[tangent::heatCapacity] = inlet.heatCapacityFlow;
    if (const std::scoped_lock lock(mutex_); key == lastInlet_) return lastFlow_;
    PipeFlow found = solve(inlet);
    const std::scoped_lock lock(mutex_);
    lastInlet_ = std::move(key);
    return lastFlow_ = std::move(found);
  }

  PipeFlow solve(const Inlet& inlet) const {
    if (inlet.heatCapacityFlow > 0)
      return peclet_ ? flowWithDispersion(vessel_, inlet, *peclet_) : flowAsPlug(vessel_, inlet);
    PipeFlow empty{inlet.stream};
    empty.outlet.temperature = vessel_.heat.setTemperature.value_or(inlet.stream.temperature);
    return empty;
  }

  Vessel vessel_;
  std::optional<double> peclet_;
  mutable std::mutex mutex_;
  mutable std::vector<double> lastInlet_;
  mutable PipeFlow lastFlow_;
};

}  // namespace

UnitType plugFlowType() {
  return {.name = "plug_flow",
          .help = "The precipitator's kinetics along a pipe, or over the time of a batch",
          .make = makeUnit<PlugFlow>,
          .results = vesselResults(),
          .example = R"({"volume": "500 m3", "growth": {"model": "white_bateman"}})",
          .hasContents = true};
}

}  // namespace gibbsflow
