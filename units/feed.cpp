#include "units/common.hpp"
#include "units/feed_parts.hpp"

namespace gibbsflow {
namespace {

constexpr double mostFlow = 1e12;

Liquor readLiquor(Parameters in, double temperature) {
  const bool byMass = in.isWrittenAs("flow", dim::massFlow);
  const double flow = in.number(Number("flow", byMass ? dim::massFlow : dim::volumeFlow,
                                       "Flow at the feed's temperature, or in a unit of mass flow")
                                    .between(0, mostFlow)
                                    .example(1000));
  const Liquor cubicMetre = readComposition(in);
  const LiquorProperties properties(cubicMetre, in.laws());
  return in.sound() ? cubicMetre.scaled(flow / (byMass ? cubicMetre.mass() : properties.volume(temperature)))
                    : Liquor();
}

void readSolids(Parameters in, Stream& stream) {
  const double flow =
      in.number(Number("flow", dim::massFlow, "Gibbsite, with its bound soda").between(0, mostFlow).example(100));
  readSolidsOf(in, flow, stream);
}

class Feed final : public Unit {
 public:
  explicit Feed(Parameters& in) : Unit(in.grid()), stream_(Stream::empty(in.grid().cellCount())) {
    stream_.temperature = in.number(temperatureParameter("temperature", "Temperature").byDefault(25));
    stream_.liquor =
        readLiquor(in.optionalGroup("liquor", "Bayer liquor; with only a flow, water"), stream_.temperature);
    readSolids(in.optionalGroup("solids", "Gibbsite"), stream_);
    if (!in.given("liquor") && !in.given("solids")) in.refuse("", "a feed needs \"liquor\", \"solids\" or both");
  }

  void run(const Inlet& /*inlet*/, std::span<Stream> outlets) const override { outlets[0] = stream_; }

 private:
  Stream stream_;
};

}  // namespace

UnitType feedType() {
  return {
      .name = "feed",
      .help = "Brings liquor, solids or both into the flowsheet",
      .make = makeUnit<Feed>,
      .example =
          R"({"temperature": "78 degC", "liquor": {"flow": "1000 m3/h", "caustic": "240 g/L", "a_c": 0.7, "c_s": 0.88}})",
      .hasInlet = false};
}

}  // namespace gibbsflow
