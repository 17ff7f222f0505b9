#include <cmath>

#include "units/common.hpp"
#include "units/separation/separator.hpp"

namespace gibbsflow {
namespace {

const Result washWaterResult{"wash_water", &dim::massFlow, "Water taken in to wash the cake"};

/// Washing replaces the cake's liquor by water, mass for mass, and leaves the share exp(−efficiency · ratio) of it.
/// An efficiency of 1 is a perfectly mixed cake.
class Filter final : public Separator {
 public:
  explicit Filter(Parameters& in) : Separator(in.grid()) {
    cakeSolids_ = in.number(
        Number("cake_solids", dim::fraction, "Mass fraction of solids in the cake").above(0).atMost(1).example(0.85));
    Parameters wash = in.optionalGroup("wash", "Washes the cake with water, which enters here and joins the filtrate");
    washRatio_ = wash.number(
        Number("ratio", dim::none, "Tonnes of water per tonne of liquor in the cake").between(0, 100).example(2));
    efficiency_ = wash.number(Number("efficiency", dim::fraction, "1 if the water mixes fully with the cake's liquor")
                                  .between(0, 1)
                                  .byDefault(1));
    washTemperature_ =
        wash.optionalNumber(temperatureParameter("temperature", "Of the water; the feed's if not given").example(80));
    if (!wash.active()) washRatio_ = 0;
  }

  std::vector<std::string> outletNames() const override { return {"filtrate", "cake"}; }

  void run(const Inlet& inlet, std::span<Stream> outlets) const override {
    Separator::run(inlet, outlets);
    if (washRatio_ == 0) return;
    Stream& filtrate = outlets[0];
    Stream& cake = outlets[1];
    const double held = cake.liquor.mass();
    const double displaced = -std::expm1(-efficiency_ * washRatio_);
    for (std::size_t c = 0; c < componentCount; ++c) filtrate.liquor.flows[c] += displaced * cake.liquor.flows[c];
    cake.liquor = cake.liquor.scaled(1 - displaced);
    addWater(cake, displaced * held);
    addWater(filtrate, (washRatio_ - displaced) * held);
  }

  std::vector<Matrix> linearise(const Inlet& inlet, std::span<const Stream> outlets,
                                const Matrix& change) const override {
    // NOLINTNEXTLINE(bugprone-parent-virtual-call): washing is beyond a plain separator's linearisation
    return washRatio_ == 0 ? Separator::linearise(inlet, outlets, change) : Unit::linearise(inlet, outlets, change);
  }

  void report(const Inlet& inlet, std::span<const Stream> outlets, UnitReport& report) const override {
    const SeparatorFeed feed = describeFeed(inlet.stream, partition);
    warnIfTooThick(feed, split(feed), "cake_solids", report);
    report.intake[Component::water] = washRatio_ * outlets[1].liquor.mass();
    report.set(washWaterResult, report.intake.mass());
  }

 private:
  Split split(const SeparatorFeed& feed) const override { return {liquorShareFor(feed, feed.solids, cakeSolids_)}; }

  void addWater(Stream& stream, double flow) const {
    Stream water = Stream::empty(stream.cells.size());
    water.temperature = washTemperature_.value_or(stream.temperature);
    water.liquor[Component::water] = flow;
    Inlet mixed;
    mix(std::array<const Stream*, 2>{&stream, &water}, mixed);
    stream = std::move(mixed.stream);
  }

  double cakeSolids_;
  double washRatio_;
  double efficiency_;
  std::optional<double> washTemperature_;
};

}  // namespace

UnitType filterType() {
  return {"filter",
          "Takes all solids into a cake, and may wash it",
          makeUnit<Filter>,
          {washWaterResult},
          R"({"cake_solids": 0.85})"};
}

}  // namespace gibbsflow
