// A real plant's liquor and equipment, in time.
#include <cmath>

#include "core/model/project/json.hpp"
#include "tests/support/courses.hpp"
#include "tests/support/plants.hpp"
#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

TEST_CASE("a tank that holds solids back washes them out r times as slowly") {
  const Course run = course(tracerRow({R"({"type": "precipitator", "volume": 200, "solids_retention": 3})"}),
                            {.times = {0, 3, 12}, .changes = {{0, "feed.solids.flow", 0}}});
  for (std::size_t k = 0; k < run.times.size(); ++k) {
    CHECK(run.at(k, "out.solids") == within(1e-3, tracerFlow * std::exp(-run.times[k] / 6)));
    CHECK(run.at(k, "U1.solids_concentration") == within(1e-6, 3 * run.at(k, "out.solids_concentration")));
  }
}

TEST_CASE("an exchanger acts at once, and the tank after it follows with its lag") {
  Project row = tracerRow({R"({"type": "mixer"})", R"({"type": "precipitator", "volume": 200})"});
  row.root()["units"]["E"] = parseJson(R"({"type": "heat_exchanger", "ua": 0})");
  row.root()["units"]["heating"] = parseJson(R"({"type": "feed", "temperature": 26, "liquor": {"flow": 300}})");
  row.root()["streams"]["hot"] = parseJson(R"({"from": "heating", "to": "E.hot"})");
  row.root()["streams"]["warmed"] = parseJson(R"({"from": "E.cold", "to": "U2"})");
  row = with(row, {"S1.to=E.cold", "feed.temperature=25"});
  const double rise = value(solved(row, {"E.ua=100"}), "warmed.temperature") - 25;
  REQUIRE(rise > 0.4);
  const Course run = course(row, {.times = {0, 1, 4}, .changes = {{0, "E.ua", 100}}, .tolerance = 1e-7});
  for (std::size_t k = 0; k < run.times.size(); ++k) {
    CHECK(run.at(k, "warmed.temperature") - 25 == within(1e-9, rise));
    CHECK(std::abs(run.at(k, "out.temperature") - 25 + rise * std::expm1(-run.times[k] / 2)) < 2e-3 * rise);
  }
}

TEST_CASE("a change of liquor law or of equipment leads to the steady state that solve finds for it") {
  const Project plant = with(example("single_tank"), {"size_grid.refine=2"});
  for (const auto& [tag, typed] : {std::pair{"liquor_laws.solubility.factor", "1.2"},
                                   {"liquor_laws.solubility.model", "pitzer"},
                                   {"liquor_laws.density.model", "laliberte"},
                                   {"tank.solids_retention", "1.5"}}) {
    const std::string setting = std::string(tag) + "=" + typed;
    CAPTURE(setting);
    const Solution steady = solved(plant, {setting});
    const Course run = course(plant, {.times = {300}, .changes = {{1, tag, parseTyped(typed)}}});
    for (const char* result : {"tank.precipitated", "tank.alumina", "tank.solids_concentration", "tank.d50"})
      CHECK(run.at(0, result) == within(1e-4, value(steady, result)));
    CHECK(run.worstMassError() < 1e-6);
  }
}

TEST_CASE("generated plants with that equipment stay at their steady state") {
  int runs = 0;
  for (unsigned seed = firstEquippedPlant; runs < 8; ++seed) {
    const Project plant = with(withoutController(generatedPlant(seed)), {"size_grid.refine=1"});
    if (plant.entries(Section::units).size() > 28) continue;
    ++runs;
    CAPTURE(seed);
    const Solution steady = solved(plant);
    const Course run = course(plant, {.times = {48}});
    for (const char* result : {"product.solids", "A_pump_off.temperature", "A_pump_off.a_c", "fine_seed.solids"})
      CHECK(run.at(0, result) == within(1e-4, value(steady, result)));
    CHECK(run.worstMassError() < 1e-6);
  }
}
