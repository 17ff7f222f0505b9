#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/numerics/vector_kernels.hpp"
#include "core/model/flowsheet/tangent.hpp"
#include "units/common.hpp"

namespace gibbsflow {
namespace {

const Result dutyResult{"duty", &dim::power, "Heat that passes from the hot side to the cold"};
const Result conductanceResult{"ua", &dim::conductance, "The UA that this duty takes"};
const Result effectivenessResult{"effectiveness", &dim::fraction, "The duty over that of an endless exchanger"};
const Result meanDifferenceResult{"lmtd", &dim::temperatureDifference, "Log-mean temperature difference"};

enum Side : std::size_t { hot, cold };
constexpr std::array<const char*, 2> sideNames{"hot", "cold"};

/// All that the exchange depends on, by side.
struct Entering {
  std::array<double, 2> temperature;
  std::array<double, 2> capacity;  // Σ m cp, kW/K

  explicit Entering(const Inlet& inlet)
      : temperature{inlet.named[hot].stream.temperature, inlet.named[cold].stream.temperature},
        capacity{inlet.named[hot].heatCapacityFlow, inlet.named[cold].heatCapacityFlow} {}

  bool bothFlow() const { return capacity[hot] > 0 && capacity[cold] > 0; }
  double difference() const { return temperature[hot] - temperature[cold]; }
  double endlessDuty() const { return bothFlow() ? std::min(capacity[hot], capacity[cold]) * difference() : 0; }
  double dutyFor(Side side, double outlet) const {
    return (side == hot ? 1 : -1) * capacity[side] * (temperature[side] - outlet);
  }
  double leaving(Side side, double duty) const {
    return duty == 0 ? temperature[side] : temperature[side] + (side == hot ? -duty : duty) / capacity[side];
  }
};

/// Counter-current, with each side's own inlet m cp = C held along it. With x = UA (1/C_hot − 1/C_cold):
///
///     duty = UA (T_hot − T_cold) / (x/(1 − e^−x) + UA/C_cold)
class HeatExchanger final : public Unit {
 public:
  explicit HeatExchanger(Parameters& in) : Unit(in.grid()), online_(readOnline(in)) {
    conductance_ = in.optionalNumber(
        Number("ua", dim::conductance, "UA; or give one side's outlet temperature").between(0, 1e12).example(300));
    int given = conductance_ ? 1 : 0;
    for (const Side side : {hot, cold}) {
      Parameters group = in.group(sideNames[side], side == hot ? "The side that is cooled" : "The side that is warmed");
      const std::optional<double> outlet = group.optionalNumber(
          temperatureParameter("temperature", "At its outlet, instead of ua").example(side == hot ? 65 : 50));
      if (!outlet) continue;
      ++given;
      heldSide_ = side;
      heldTemperature_ = *outlet;
    }
    if (given != 1) in.refuse("", R"(it needs exactly one of "ua", "hot.temperature" and "cold.temperature")");
  }

  std::vector<std::string> inletNames() const override { return {sideNames.begin(), sideNames.end()}; }
  std::vector<std::string> outletNames() const override { return inletNames(); }
  bool isOnline() const override { return online_; }

  void run(const Inlet& inlet, std::span<Stream> outlets) const override {
    const Entering entering(inlet);
    const double duty = dutyAt(entering);
    for (const Side side : {hot, cold}) {
      outlets[side] = inlet.named[side].stream;
      outlets[side].temperature = entering.leaving(side, duty);
    }
  }

  // Flows pass unchanged, so only the two temperatures need differences.
  std::vector<Matrix> linearise(const Inlet& inlet, std::span<const Stream> outlets,
                                const Matrix& change) const override {
    constexpr double relativeStep = 1e-7;
    const std::size_t rows = tangent::rowCount(inlet.stream);
    std::vector<Matrix> responses(2, Matrix(rows, change.columns()));
    for (const Side side : {hot, cold}) {
      std::copy_n(change.row(side * rows).data(), rows * change.columns(), responses[side].entries().begin());
      scale(responses[side].row(tangent::temperature), 0);
    }
    for (const Side from : {hot, cold}) {
      for (const std::size_t row : {tangent::temperature, tangent::heatCapacity}) {
        Entering moved(inlet);
        double& value = row == tangent::temperature ? moved.temperature[from] : moved.capacity[from];
        const double step = relativeStep * (row == tangent::temperature ? zeroCelsius : value);
        if (!(step > 0)) continue;
        value += step;
        const double duty = dutyAt(moved);
        for (const Side to : {hot, cold}) {
          addScaled(responses[to].row(tangent::temperature), (moved.leaving(to, duty) - outlets[to].temperature) / step,
                    change.row(from * rows + row));
        }
      }
    }
    return responses;
  }

  void report(const Inlet& inlet, std::span<const Stream> outlets, UnitReport& report) const override {
    const Entering entering(inlet);
    const double duty = dutyAt(entering);
    report.set(dutyResult, duty);
    if (!online_) return;
    if (!conductance_) checkReach(entering, duty, report);
    if (entering.endlessDuty() == 0) return;
    report.set(effectivenessResult, duty / entering.endlessDuty());
    const double hotEnd = entering.temperature[hot] - outlets[cold].temperature;
    const double coldEnd = outlets[hot].temperature - entering.temperature[cold];
    if (conductance_ > 0) {
      report.set(meanDifferenceResult, duty / *conductance_);
    } else if (hotEnd * coldEnd > 0) {
      const double mean = hotEnd == coldEnd ? hotEnd : (hotEnd - coldEnd) / std::log1p((hotEnd - coldEnd) / coldEnd);
      report.set(meanDifferenceResult, mean);
      report.set(conductanceResult, duty / mean);
    }
    if (duty < 0) {
      report.warn(
          fmt::format("its cold side enters at {:.4g} °C and its hot side at {:.4g} °C, so heat passes from "
                      "cold to hot",
                      entering.temperature[cold], entering.temperature[hot]));
    }
  }

 private:
  double dutyAt(const Entering& entering) const {
    if (!online_ || !entering.bothFlow()) return 0;
    if (!conductance_) {
      const double most = entering.endlessDuty();
      return std::clamp(entering.dutyFor(heldSide_, heldTemperature_), std::min(most, 0.0), std::max(most, 0.0));
    }
    // The formula holds with the sides exchanged too, and with the larger C as the second x is not negative.
    const auto [smaller, larger] = std::minmax(entering.capacity[hot], entering.capacity[cold]);
    const double x = *conductance_ * (1 / smaller - 1 / larger);
    return *conductance_ * entering.difference() / ((x > 0 ? x / -std::expm1(-x) : 1) + *conductance_ / larger);
  }

  void checkReach(const Entering& entering, double duty, UnitReport& report) const {
    constexpr double allowedMiss = 1e-6;  // K
    const double reached = entering.leaving(heldSide_, duty);
    if (!(entering.capacity[heldSide_] > 0) || std::abs(reached - heldTemperature_) <= allowedMiss) return;
    const Side other = heldSide_ == hot ? cold : hot;
    const std::string why =
        !entering.bothFlow() ? fmt::format("nothing flows on the {} side", sideNames[other])
        : duty == 0
            ? fmt::format("this side enters at {:.4g} °C and the other at {:.4g} °C, and heat does not flow uphill",
                          reached, entering.temperature[other])
            : fmt::format("against the {} side, which enters at {:.4g} °C, even an endless exchanger gives {:.4g} °C",
                          sideNames[other], entering.temperature[other], reached);
    report.messages.push_back({Severity::error, fmt::format("{}.temperature", sideNames[heldSide_]),
                               fmt::format("{:.4g} °C is out of reach: {}", heldTemperature_, why)});
  }

  bool online_;
  std::optional<double> conductance_;
  Side heldSide_ = hot;  // these two apply without a conductance
  double heldTemperature_ = 0;
};

}  // namespace

UnitType heatExchangerType() {
  return {"heat_exchanger",
          "Passes heat between two streams that flow against each other; its inlets and outlets are hot and cold",
          makeUnit<HeatExchanger>,
          {dutyResult, conductanceResult, effectivenessResult, meanDifferenceResult},
          R"({"ua": "300 kW/K"})"};
}

}  // namespace gibbsflow
