#include <fmt/core.h>

#include <cmath>

#include "core/model/project/json.hpp"
#include "tests/support/solving.hpp"
#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

/// Slurry at 75 °C runs through E1 to En, and water at 30 °C through them the other way.
Project exchangers(int count, double ua) {
  Project project = oneUnit(R"({"type": "mixer"})");
  Value& units = project.root()["units"];
  Value& streams = project.root()["streams"];
  units["river"] = parseJson(R"({"type": "feed", "temperature": 30, "liquor": {"flow": 300}})");
  streams["out"]["to"] = "E1.hot";
  streams["water"] = Value::object({{"from", "river"}, {"to", fmt::format("E{}.cold", count)}});
  for (int k = 1; k <= count; ++k) {
    units[fmt::format("E{}", k)] = Value::object({{"type", "heat_exchanger"}, {"ua", ua}});
    Value& hot = streams[k == count ? "cooled" : fmt::format("hot{}", k)];
    hot["from"] = fmt::format("E{}.hot", k);
    if (k < count) hot["to"] = fmt::format("E{}.hot", k + 1);
    Value& cold = streams[k == 1 ? "warmed" : fmt::format("cold{}", k)];
    cold["from"] = fmt::format("E{}.cold", k);
    if (k > 1) cold["to"] = fmt::format("E{}.cold", k - 1);
  }
  return project;
}

/// The textbook's effectiveness, from the number of transfer units.
double textbookDuty(const Solution& s, double ua) {
  const auto [least, most] =
      std::minmax({streamOf(s, "in").heatCapacityFlow(), streamOf(s, "water").heatCapacityFlow()});
  const double decay = std::exp(-ua / least * (1 - least / most));
  return (1 - decay) / (1 - least / most * decay) * least * (75 - 30);
}

}  // namespace

TEST_CASE("a heat exchanger has the counter-current effectiveness, and keeps its sides apart") {
  for (const char* water : {"river.liquor.flow=300", "river.liquor.flow=3000"}) {
    for (const double ua : {0.0, 50.0, 400.0, 5000.0}) {
      const Solution s = solved(exchangers(1, ua), {water});
      const double duty = textbookDuty(s, ua);
      CHECK(value(s, "E1.duty") == within(1e-12, duty));
      CHECK(value(s, "E1.hot.temperature") == within(1e-12, 75 - duty / streamOf(s, "in").heatCapacityFlow()));
      CHECK(value(s, "warmed.temperature") == within(1e-12, 30 + duty / streamOf(s, "water").heatCapacityFlow()));
      CHECK(streamOf(s, "cooled").cells == streamOf(s, "in").cells);
      CHECK(streamOf(s, "warmed").liquor.flows == streamOf(s, "water").liquor.flows);
    }
  }
}

TEST_CASE("with equal heat capacity flows an exchanger's effectiveness is NTU/(1 + NTU)") {
  const Solution s = solved(exchangers(1, 500),
                            {R"(feed.liquor={"flow": "300 t/h"})", "feed.solids.flow=0", "river.liquor.flow=300 t/h"});
  const double units = 500 / streamOf(s, "water").heatCapacityFlow();
  CHECK(value(s, "E1.effectiveness") == within(1e-12, units / (1 + units)));
}

TEST_CASE("an outlet temperature gives the UA that would give that temperature") {
  const Solution byArea = solved(exchangers(1, 400));
  for (const std::string side : {"hot", "cold"}) {
    const Solution s =
        solved(exchangers(1, 400),
               {"E1.ua=null", fmt::format("E1.{}.temperature={}", side, value(byArea, "E1." + side + ".temperature"))});
    CHECK(value(s, "E1.ua") == within(1e-10, 400));
    CHECK(value(s, "E1.lmtd") == within(1e-10, value(byArea, "E1.lmtd")));
  }
}

TEST_CASE("an exchanger says what it cannot do") {
  const Project one = exchangers(1, 400);
  CHECK(contains(attempt(one, {"E1.ua=null", "E1.hot.temperature=35"}).statusText(), "even an endless exchanger"));
  CHECK(contains(attempt(one, {"E1.ua=null", "E1.hot.temperature=80"}).statusText(), "uphill"));
  CHECK(contains(messagesOf(solved(one, {"river.temperature=90"})), "from cold to hot"));
  CHECK(contains(faultsOf(one, {"E1.hot.temperature=60"}), "exactly one of"));
  CHECK(contains(faultsOf(one, {"water.to=E1"}), "name one of its inlets, hot or cold"));
  CHECK(contains(faultsOf(one, {"water.to=E1.cld"}), "did you mean"));
  CHECK(contains(faultsOf(one, {"water.to=unit.cold"}), "has one inlet"));
  CHECK(contains(faultsOf(one, {"water.to=E1.hot"}), "no stream enters its inlet cold"));
  CHECK(value(solved(one, {"E1.online=false"}), "cooled.temperature") == 75);
}

TEST_CASE("exchangers in counter-current series are one of their summed UA, by every method") {
  for (const char* method : {"solver.method=newton", "solver.method=wegstein", "solver.method=direct"}) {
    // Without solids the heat capacities do not change with temperature.
    const Solution s = solved(exchangers(4, 150), {method, "feed.solids.flow=0"});
    CHECK((75 - value(s, "cooled.temperature")) * streamOf(s, "in").heatCapacityFlow() ==
          within(1e-8, textbookDuty(s, 600)));
  }
  // The equations are all but linear, so a right slope needs few passes.
  CHECK(solved(exchangers(4, 1500)).passes <= 10);
}

TEST_CASE("a coolant that is torn in a seed loop stays clear") {
  Project circuit = example("bayer_circuit");
  circuit.root()["units"]["E"] = parseJson(R"({"type": "heat_exchanger", "ua": 300})");
  circuit.root()["streams"]["warmed"] = parseJson(R"({"from": "E.cold"})");
  circuit.root()["streams"]["cooled"] = Value::object({{"from", "E.hot"}, {"to", *circuit.find("S3.to")}});
  const Solution s = solved(circuit, {"S3.to=E.hot", "spent.to=E.cold"});
  CHECK(value(s, "warmed.temperature") > value(s, "spent.temperature"));
  CHECK(value(s, "warmed.solids") == 0);
}

TEST_CASE("a tank that seeds itself between two exchangers is no washout") {
  Project row = exchangers(2, 100);
  row.root()["units"]["tank"] = parseJson(
      R"({"type": "precipitator", "volume": 3000, "growth": {}, "nucleation": {"model": "fixed", "rate": 1e11}})");
  row.root()["streams"]["grown"] = parseJson(R"({"from": "tank", "to": "E2.hot"})");
  const Solution s = solved(row, {"hot1.to=tank", "feed.solids.flow=0"});
  CHECK(value(s, "cooled.solids") > 1);
  CHECK(messagesOf(s) == "");
}

TEST_CASE("an exchanger may warm a stream with what becomes of it, and its UA may read its own outlets") {
  Project project = oneUnit(R"({"type": "heat_exchanger", "ua": 600})");
  project.root()["units"]["heater"] = parseJson(R"({"type": "cooler", "temperature": 100})");
  project.root()["streams"] = parseJson(R"({"in": {"from": "feed", "to": "unit.cold"},
      "warm": {"from": "unit.cold", "to": "heater"}, "back": {"from": "heater", "to": "unit.hot"}})");
  const Solution s = solved(project, {"feed.solids.flow=0"});
  const double units = 600 / streamOf(s, "in").heatCapacityFlow();
  CHECK(value(s, "warm.temperature") == within(1e-9, 75 + 25 * units / (1 + units)));

  const Solution fouled = solved(project, {"unit.ua==7 * unit.cold.temperature"});
  CHECK(value(fouled, "unit.ua") == within(1e-8, 7 * value(fouled, "warm.temperature")));
  project.rename("unit", "E1");
  CHECK(project.find("back.to")->text() == "E1.hot");
}
