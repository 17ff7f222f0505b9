#include <algorithm>

#include "core/model/flowsheet/tangent.hpp"
#include "units/holdups/holdups.hpp"
#include "units/vessels/retention.hpp"
#include "units/vessels/stirred_volume.hpp"

namespace gibbsflow {
namespace {

class Precipitator final : public Unit {
 public:
  explicit Precipitator(Parameters& in)
      : Unit(in.grid()),
        vessel_(in),
        bypass_(in.number(Number("bypass", dim::fraction, "Share of the feed that goes around the tank")
                              .between(0, 1)
                              .byDefault(0))) {
    vessel_.retention = readRetention(in);
    vessel_.stirred = true;
  }

  void run(const Inlet& inlet, std::span<Stream> outlets) const override {
    if (!vessel_.online) {
      outlets[0] = inlet.stream;
      return;
    }
    runWith(inlet, outlets[0], [this](const Inlet& through, Stream& contents) { tank().solve(through, contents); });
  }

  std::unique_ptr<Follower> follower() const override {
    return vessel_.online ? std::make_unique<Following>(*this) : nullptr;
  }

  std::vector<Matrix> linearise(const Inlet& inlet, std::span<const Stream> outlets,
                                const Matrix& change) const override {
    if (!vessel_.online) return {change};
    std::vector<Matrix> responses;
    if (bypass_ == 0) {
      responses.push_back(tank().linearise(inlet, outlets[0], change));
      return responses;
    }
    const Inlet through = shareOf(inlet, 1 - bypass_);
    const Stream around = shareOf(inlet, bypass_).stream;
    Stream contents = contentsOf(inlet, outlets[0]);
    tank().totals(through, contents);
    const Inlet joined = rejoin(contents, around);
    Matrix& response = responses.emplace_back(change.rows(), change.columns());
    tangent::MixingSlope(contents, joined, 2)
        .add(tank().linearise(through, contents, tangent::shareOf(change, 1 - bypass_)), response);
    tangent::MixingSlope(around, joined, 2).add(tangent::shareOf(change, bypass_), response);
    return responses;
  }

  void report(const Inlet& inlet, std::span<const Stream> outlets, UnitReport& report) const override {
    if (!vessel_.online) return reportOffline(vessel_, inlet, report);
    const Inlet through = shareOf(inlet, 1 - bypass_);
    Stream contents = contentsOf(inlet, outlets[0]);
    const VesselTotals totals = tank().totals(through, contents);
    reportVessel(vessel_, through, contents, totals, report);
    checkPacking(vessel_, contents, report);
    report.contents = heldBehind(vessel_, contents);
  }

  std::vector<SizeFunction> sizeFunctions() const override { return vessel_.kinetics.population().sizeFunctions(); }
  bool growsSolids() const override { return vessel_.online && vessel_.kinetics.deposits(); }
  bool makesParticles() const override { return vessel_.online && vessel_.kinetics.makesParticles(); }
  bool isOnline() const override { return vessel_.online; }
  std::unique_ptr<HoldUp> holdUp() const override { return tankHoldUp(*this, vessel_, bypass_); }

 private:
  class Following final : public Follower {
   public:
    explicit Following(const Precipitator& unit) : unit_(unit), tank_(unit.tank().follower()) {}

    double run(const Inlet& inlet, std::span<Stream> outlets) override {
      double error = 0;
      unit_.runWith(inlet, outlets[0], [&](const Inlet& through, Stream& contents) {
        error = tank_->run(through, {&contents, 1});
      });
      return error;
    }

   private:
    const Precipitator& unit_;
    std::unique_ptr<Follower> tank_;
  };

  StirredVolume tank() const { return {vessel_, 1}; }

  template <typename SolveTank>
  void runWith(const Inlet& inlet, Stream& outlet, const SolveTank& solveTank) const {
    if (bypass_ == 0) return solveTank(inlet, outlet);
    Stream contents = contentsOf(inlet, outlet);
    solveTank(shareOf(inlet, 1 - bypass_), contents);
    outlet = rejoin(contents, shareOf(inlet, bypass_).stream).stream;
  }

  static Inlet shareOf(const Inlet& inlet, double share) {
    Inlet part{{}, share * inlet.heatCapacityFlow};
    part.stream.assignShare(inlet.stream, share);
    return part;
  }

  static Inlet rejoin(const Stream& contents, const Stream& around) {
    Inlet joined;
    mix(std::array{&contents, &around}, joined);
    return joined;
  }

  /// The outlet without what went around, but with the temperature of both.
  Stream contentsOf(const Inlet& inlet, Stream outlet) const {
    if (bypass_ == 0) return outlet;
    outlet.addFlows(inlet.stream, -bypass_);
    for (double& cell : outlet.cells) cell = std::max(cell, 0.0);
    return outlet;
  }

  Vessel vessel_;
  double bypass_;
};

}  // namespace

UnitType precipitatorType() {
  return {.name = "precipitator",
          .help = "A well-mixed tank in which gibbsite grows, nucleates, agglomerates and breaks",
          .make = makeUnit<Precipitator>,
          .results = vesselResults(),
          .example = R"({"volume": "4500 m3", "temperature": "72 degC", "growth": {"model": "white_bateman"},
                         "nucleation": {"model": "misra"},
                         "agglomeration": {"rate": {"model": "supersaturation"}, "cutoff": "32 um", "factor": 0.2},
                         "agitation": {"speed": "10 rpm", "kinematic_viscosity": "liquor"}})",
          .hasContents = true};
}

}  // namespace gibbsflow
