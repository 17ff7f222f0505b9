#include "units/common.hpp"

namespace gibbsflow {
namespace {

const Result dutyResult{"duty", &dim::power, "Heat removed"};
const Result temperatureResult{"temperature", &dim::temperature, "Outlet temperature"};

/// duty = Σ m cp (T_inlet − T)
class Cooler final : public Unit {
 public:
  explicit Cooler(Parameters& in) : Unit(in.grid()), online_(readOnline(in)) {
    temperature_ = in.optionalNumber(temperatureParameter("temperature", "Outlet temperature").example(65));
    in.when(!temperature_, "without a set temperature", [&] {
      duty_ = in.optionalNumber(Number("duty", dim::power, "Heat removed; negative to heat").example(1000)).value_or(0);
      if (!in.given("duty")) in.refuse("", "a cooler needs a \"temperature\" or a \"duty\"");
    });
  }

  void run(const Inlet& inlet, std::span<Stream> outlets) const override {
    outlets[0] = inlet.stream;
    if (!online_) return;
    const double drop = inlet.heatCapacityFlow > 0 ? duty_ / inlet.heatCapacityFlow : 0;
    outlets[0].temperature = temperature_.value_or(inlet.stream.temperature - drop);
  }

  void report(const Inlet& inlet, std::span<const Stream> outlets, UnitReport& report) const override {
    report.set(dutyResult, inlet.heatCapacityFlow * (inlet.stream.temperature - outlets[0].temperature));
    report.set(temperatureResult, outlets[0].temperature);
    checkTemperature(outlets[0].temperature, report);
  }

  bool isOnline() const override { return online_; }

 private:
  bool online_;
  std::optional<double> temperature_;
  double duty_ = 0;
};

}  // namespace

UnitType coolerType() {
  return {"cooler",
          "Cools or heats a stream, to a temperature or by a duty",
          makeUnit<Cooler>,
          {dutyResult, temperatureResult},
          R"({"temperature": "65 degC"})"};
}

}  // namespace gibbsflow
