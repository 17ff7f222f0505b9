// Courses against values from separate solvers, and against closed forms.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/model/project/json.hpp"
#include "tests/support/courses.hpp"
#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

TEST_CASE("courses keep the promise of accuracy against the reference values") {
  std::map<std::string, std::vector<std::vector<std::string>>> cases;
  for (const char* table : {"circuits.tsv", "vessels.tsv"}) {
    for (const std::vector<std::string>& row : referenceRows(table)) cases[row[0]].push_back(row);
  }
  REQUIRE(cases.size() == 6);
  for (const auto& [file, rows] : cases) {
    CoursePlan plan{.from = rows[0][1] == "steady" ? StartFrom::steady : StartFrom::initial};
    for (const std::vector<std::string>& row : rows) plan.times.push_back(std::stod(row[3]));
    if (const std::string& step = rows[0][2]; step != "-")
      plan.changes.push_back({0, step.substr(0, step.find('=')), parseTyped(step.substr(step.find('=') + 1))});
    const Course run = course(referenceCase(file), plan);
    for (std::size_t k = 0; k < rows.size(); ++k) {
      const std::string& tag = rows[k][4];
      const std::string place = fmt::format("{} at {} h: {}", file, rows[k][3], tag);
      CAPTURE(place);
      CHECK(run.at(k, tag) == within(contains(tag, "number") ? 0.01 : 0.005, std::stod(rows[k][5])));
      for (const Stream& stream : run.rows[k].streams) CHECK(std::ranges::min(stream.cells) >= 0);
    }
    CHECK(run.worstMassError() < 1e-8);
  }
}

TEST_CASE("a tracer through equal tanks follows the gamma distribution") {
  const Project row = tracerRow(std::vector<std::string>(4, R"({"type": "precipitator", "volume": 200})"));
  const Course run = course(with(row, {"feed.solids.flow=0"}),
                            {.times = {2, 5, 8, 20}, .changes = {{0, "feed.solids.flow", tracerFlow * 1e3}}});
  for (std::size_t k = 0; k < run.times.size(); ++k) {
    const double x = run.times[k] / 2;
    CHECK(run.at(k, "out.solids") ==
          within(1e-3, 1e3 * tracerFlow * (1 - std::exp(-x) * (1 + x + x * x / 2 + x * x * x / 6))));
  }
}

TEST_CASE("a tank that starts clear gains particles as the closed form of a constant kernel has it") {
  const Course run = course(referenceCase("time_startup_aggregation.json"), {.times = {0.1, 0.7, 2}});
  const double fed = run.at(0, "slurry.number_concentration");
  const double q = std::sqrt(1 + 2 * 2e-12 * fed);
  for (std::size_t k = 0; k < run.times.size(); ++k) {
    const double h = std::tanh(q * run.times[k] / 2);
    CHECK(run.at(k, "vessel.number_concentration") == within(2e-4, 2 * fed * h / (q + h)));
  }
}

TEST_CASE("a batch agrees with steady plug flow, which is marched by another method") {
  const Solution pipe = solved(example("batch"));
  const Course run =
      course(with(example("flask"),
                  {fmt::format("flask.initial.solids.concentration={}", value(pipe, "start.solids_concentration"))}),
             {.times = {value(pipe, "flask.residence_time")}});
  for (const char* key : {"d10", "d50", "d90", "a_c", "ssa", "number_concentration"})
    CHECK(run.at(0, fmt::format("flask.{}", key)) == within(5e-4, value(pipe, fmt::format("end.{}", key))));
  CHECK(run.at(0, "flask.solids") == 0);
  CHECK(!run.rows[0].number("flask.residence_time"));
}

TEST_CASE("a pipe that starts empty fills in few steps, and ends at the steady state") {
  const Project pipe = with(example("batch"), {"size_grid.refine=2"});
  const Course run = course(pipe, {.times = {3, 30}, .from = StartFrom::initial});
  CHECK(run.at(0, "flask.level") == within(0.02, 0.5));
  CHECK(run.rows[1].passes < 1000);
  CHECK(run.worstMassError() < 1e-8);
  CHECK(run.at(1, "end.d50") == within(0.01, value(solved(pipe), "end.d50")));
}

TEST_CASE("a pipe's stages keep the promise of accuracy where its rates start steeply") {
  const Course run = course(example("batch"), {.times = {0}});
  const Solution steady = solved(example("batch"));
  for (const char* tag : {"end.d10", "end.d50", "end.solids", "end.number"})
    CHECK(run.at(0, tag) == within(0.003, value(steady, tag)));
}

TEST_CASE("a tank's temperature lags its feed's, and a batch cools through its walls") {
  const Project tank = tracerRow({R"({"type": "precipitator", "volume": 200})"});
  const Course lag = course(tank, {.times = {2}, .changes = {{0, "feed.temperature", 26}}});
  CHECK(lag.at(0, "U1.temperature") - 25 == within(5e-3, 1 - std::exp(-1)));

  Project batch =
      with(tank, {"U1.heat_loss.ua=50", "U1.initial.temperature=60", "feed.liquor.flow=0", "feed.solids.flow=0"});
  const Course cooling = course(batch, {.times = {0, 3}});
  const double capacity = cooling.rows[0].reports.back().contents->liquor.mass() * 4.184 / 3.6;
  CHECK(cooling.at(1, "U1.temperature") - 25 == within(2e-4, 35 * std::exp(-50 * 3 / capacity)));
  CHECK(cooling.at(1, "U1.level") < 0.995);
}

TEST_CASE("a pipe delays a front by its residence time, and with dispersion spreads it as Danckwerts' ends have it") {
  const auto front = [](const std::string& entry) {
    return course(tracerRow({entry}),
                  {.duration = 10, .every = 0.05, .changes = {{0, "feed.solids.flow", 2 * tracerFlow}}});
  };
  const Course ideal = front(R"({"type": "plug_flow", "volume": 100})");
  CHECK(ideal.at(16, "out.solids") == within(5e-3, tracerFlow));
  CHECK(ideal.at(24, "out.solids") == within(5e-3, 2 * tracerFlow));
  for (const Solution& row : ideal.rows) CHECK(value(row, "out.solids") < 2.002 * tracerFlow);

  for (const double peclet : {2.0, 20.0}) {
    const Course run = front(fmt::format(R"({{"type": "plug_flow", "volume": 100, "peclet": {}}})", peclet));
    double mean = 0;
    double square = 0;
    for (std::size_t k = 0; k < run.times.size(); ++k) {
      const double simpson = 0.05 / 3 * (k == 0 || k + 1 == run.times.size() ? 1 : k % 2 == 1 ? 4 : 2);
      const double missing = 2 - run.at(k, "out.solids") / tracerFlow;
      mean += simpson * missing;
      square += simpson * 2 * run.times[k] * missing;
    }
    CHECK(mean == within(1e-3, 1));
    CHECK(square - mean * mean == within(0.02, 2 / peclet + 2 * std::expm1(-peclet) / peclet / peclet));
  }
}
