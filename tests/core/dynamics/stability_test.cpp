#include "core/dynamics/stability.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <sstream>

#include "core/dynamics/other_states.hpp"
#include "tests/support/courses.hpp"
#include "tests/support/plants.hpp"
#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

TEST_CASE("the stability tags meet the reference values, and the quick check agrees with them") {
  const auto rows = referenceRows("stability.tsv");
  REQUIRE(rows.size() == 5);
  for (const std::vector<std::string>& row : rows) {
    CAPTURE(row[0]);
    Settings settings;
    std::istringstream words(row[1] == "-" ? "" : row[1]);
    for (std::string word; words >> word;) settings.push_back(word);
    Solution quick = solved(referenceCase(row[0]), settings);
    CHECK(quick.read(quick.flowsheet->resolve(row[2])).text == "not checked");
    Solution exact = quick;
    checkStability(exact, StabilityCheck::exact);
    CHECK(value(exact, row[2]) == within(0.03, std::stod(row[3])));
    CHECK((exact.seconds == quick.seconds && exact.passes == quick.passes));
    checkStability(quick, StabilityCheck::quick);
    CHECK(value(quick, row[2]) == within(0.2, std::stod(row[3])));
    CHECK(contains(messagesOf(quick), "unstable") == (value(exact, "solver.stability.rate") > 0));
  }
  CHECK(!withStability(example("bayer_circuit")).number("solver.stability.period"));
}

TEST_CASE("a tank with nucleation as the power i of its growth swings above i = 21") {
  // Growth is of order ½ in σ and nucleation of order i/2, and both are so fast that σ is about 1e-4.
  const auto tank = [](double power) {
    return withStability(
        Project::parse(fmt::format(R"({{"format": 1, "size_grid": {{"min": 0.125, "nucleus": 0.14}}, "units": {{
      "feed": {{"type": "feed", "temperature": 60, "liquor": {{"flow": 100, "caustic": 200, "a_c": 0.4}}}},
      "tank": {{"type": "precipitator", "volume": 100, "temperature": 60,
               "growth": {{"constant": 2e4, "activation": 0, "order": 0.5}},
               "nucleation": {{"model": "fixed", "rate": "=2e10 * (tank.growth_rate / 15)^{}"}}}}}},
      "streams": {{"in": {{"from": "feed", "to": "tank"}}, "out": {{"from": "tank"}}}}}})",
                                   power)));
  };
  CHECK(value(tank(19), "solver.stability.rate") < 0);
  CHECK(value(tank(23), "solver.stability.rate") > 0);
  CHECK(value(tank(21), "solver.stability.period") == within(0.03, 2 * std::numbers::pi / std::sqrt(6)));
}

TEST_CASE("a row without a loop settles as its slowest tank, and one off line is left out") {
  const std::string tank = R"({"type": "precipitator", "volume": 200})";
  const Project row = with(tracerRow(std::vector(8, tank)), {"U3.volume=500"});
  CHECK(value(withStability(row), "solver.stability.rate") == within(1e-4, -0.2));
  const Solution without = withStability(row, {"U3.online=false"});
  CHECK(value(without, "solver.stability.rate") == within(1e-4, -0.5));
  CHECK(!without.number("solver.stability.period"));
  CHECK(describeStability(without) == "settles in about 25 h");  // the gamma distribution has 95 % at 23.7 h

  const Solution growing = withStability(example("single_tank"), {"tank.nucleation.on=false"});
  CHECK(value(growing, "solver.stability.rate") == within(0.03, -1 / value(growing, "tank.residence_time")));
  CHECK(!withStability(example("grinding")).number("solver.stability.rate"));
}

TEST_CASE("a mode that is far slower than the slurry's way round is found among its neighbours") {
  const Solution coarse = withStability(example("swinging_circuit"), {"tank.nucleation.order=8", "size_grid.refine=3"});
  const Solution fine = withStability(example("swinging_circuit"), {"tank.nucleation.order=8"});
  for (const char* tag : {"solver.stability.rate", "solver.stability.period"})
    CHECK(value(fine, tag) == within(0.03, value(coarse, tag)));
}

TEST_CASE("a pipe on its own is stable, and a tracer leaves it as Danckwerts' ends have it") {
  const Solution batch = withStability(example("batch"), {"size_grid.refine=2"});
  CHECK(value(batch, "solver.stability.rate") < 0);
  CHECK(settlingTime(batch).value() == within(0.35, 6));
  // Pe/4 + α²/Pe, where tan(α/2) = Pe/2α.
  for (const auto& [peclet, rate] : {std::pair{2, 1.3535}, {40, 10.204}}) {
    const Project pipe = tracerRow({fmt::format(R"({{"type": "plug_flow", "volume": 100, "peclet": {}}})", peclet)});
    CHECK(value(withStability(pipe), "solver.stability.rate") == within(0.005, -rate));
  }
}

TEST_CASE("a pipe in a loop is a delay") {
  // Half goes round again each hour: e^s = ½.
  Project loop = tracerRow({R"({"type": "plug_flow", "volume": 200, "temperature": 25})",
                            R"({"type": "splitter", "split": {"back": 0.5, "on": "rest"}})"});
  loop.root()["streams"]["back"] = Value::object({{"from", "U2.back"}, {"to", "U1"}});
  CHECK(value(withStability(loop, {"out.from=U2.on"}), "solver.stability.rate") == within(0.02, -std::numbers::ln2));
}

TEST_CASE("a circuit's second stable state is found, and the sample has none") {
  const Project plant = with(generatedPlant(2613), {"size_grid.refine=2", "control.value=82"});
  const Solution one = solved(withoutController(plant),
                              {fmt::format("agglomerator.agglomeration.factor={}", value(solved(plant), "control"))});
  const std::vector<Solution> others = findOtherStates(one);
  REQUIRE(!others.empty());
  const auto other =
      std::ranges::find_if(others, [](const Solution& s) { return value(s, "solver.stability.rate") < 0; });
  REQUIRE(other != others.end());
  CHECK((value(one, "product.d50") - 82) * (value(*other, "product.d50") - 82) < 0);
  CHECK(findOtherStates(solved(example("bayer_circuit"), {"size_grid.refine=2"})).empty());
  // The state between the two, which only its controller holds, drifts away.
  const Solution between = withStability(plant);
  CHECK(value(between, "solver.stability.rate") > 0);
}
