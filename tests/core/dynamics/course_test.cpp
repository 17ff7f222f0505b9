#include <fmt/core.h>

#include <cmath>
#include <numbers>
#include <numeric>

#include "core/dynamics/circuit.hpp"
#include "core/model/project/json.hpp"
#include "tests/support/course_audit.hpp"
#include "tests/support/courses.hpp"
#include "tests/support/plants.hpp"
#include "tests/support/testing.hpp"
#include "units/registry.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

const std::string tank = R"({"type": "precipitator", "volume": 200})";

std::string refusalOf(const Project& project, const CoursePlan& plan) {
  try {
    attemptCourse(project, plan);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

}  // namespace

TEST_CASE("vessels fill one after another, and pass nothing on until they are full") {
  const Project row = tracerRow({R"({"type": "precipitator", "volume": 200, "initial": {"level": 0.5}})",
                                 R"({"type": "plug_flow", "volume": 100})", R"({"type": "mixer", "volume": 100})"});
  const Course run = course(row, {.times = {0, 0.5, 1.5, 2.5, 3.01}});
  const double levels[][3]{{0.5, 0, 0}, {0.75, 0, 0}, {1, 0.5, 0}, {1, 1, 0.5}, {1, 1, 1}};
  for (std::size_t k = 0; k < run.times.size(); ++k) {
    for (std::size_t u = 0; u < 3; ++u)
      CHECK(std::abs(run.at(k, fmt::format("U{}.level", u + 1)) - levels[k][u]) < 1e-5);
    CHECK(std::abs(run.at(k, "out.volume") - (k == 4 ? 100 : 0)) < 0.01);
  }
  CHECK(run.worstMassError() < 1e-8);
}

TEST_CASE("a tank without an outlet stream never overflows") {
  Project project = with(tracerRow({tank}), {"U1.initial.level=0.5"});
  project.erase("out");
  CHECK(course(project, {.times = {5}}).at(0, "U1.level") == within(1e-6, 3));
}

TEST_CASE("a full row passes on a step in its flow at once, and the row at that time shows it") {
  const Course run =
      course(tracerRow({tank, tank}), {.duration = 1, .every = 0.1, .changes = {{0.7, "feed.liquor.flow", 150}}});
  REQUIRE(run.rows.size() == 11);
  CHECK(run.at(6, "out.volume") == within(1e-6, 100));
  CHECK(run.at(7, "out.volume") == within(1e-6, 150));
  CHECK(run.at(7, "feed.liquor.flow") == 150);
}

TEST_CASE("a tank that is made larger stops overflowing, and one that is made smaller spills") {
  const Course run =
      course(tracerRow({tank}), {.times = {1.5, 2.5, 4}, .changes = {{1, "U1.volume", 300}, {3, "U1.volume", 150}}});
  CHECK(run.at(0, "out.volume") == 0);
  CHECK(run.at(0, "U1.level") == within(1e-6, 250.0 / 300));
  CHECK(run.at(1, "out.volume") == within(1e-5, 100));
  CHECK(run.at(2, "U1.level") == within(1e-4, 1));
  CHECK(run.worstMassError() < 1e-8);
}

TEST_CASE("a tank that is off line keeps its contents as a batch until it returns") {
  const Course run =
      course(example("single_tank"),
             {.times = {0, 10, 20, 200}, .changes = {{0, "tank.online", false}, {20, "tank.online", true}}});
  CHECK(run.at(1, "product.d50") == within(1e-12, run.at(1, "slurry.d50")));
  CHECK(run.at(1, "tank.a_c") < 0.95 * run.at(0, "tank.a_c"));
  CHECK(run.at(1, "tank.caustic") * run.at(1, "tank.level") == within(0.05, run.at(0, "tank.caustic")));
  CHECK(run.at(2, "tank.a_c") < run.at(1, "tank.a_c"));
  CHECK(run.at(3, "product.d50") == within(1e-4, value(solved(example("single_tank")), "product.d50")));
  CHECK(run.worstMassError() < 1e-8);
}

TEST_CASE("a run ends at the steady state that solve finds for its new parameters") {
  const Project exchanged = Project::parse(R"({"format": 1, "liquor_laws": {"density": {"model": "laliberte"}},
    "units": {"feed": {"type": "feed", "temperature": 80, "liquor": {"flow": 500, "caustic": 240, "a_c": 0.68},
                       "solids": {"flow": 80, "psd": {"d50": 50, "sigma": 1.4}}},
              "water": {"type": "feed", "temperature": 30, "liquor": {"flow": 200}},
              "T1": {"type": "precipitator", "volume": 2000, "growth": {}, "solids_retention": 1.6, "bypass": 0.1,
                     "bound_soda": {"model": "fixed", "percent": 0.4}},
              "E1": {"type": "heat_exchanger", "ua": 100},
              "T2": {"type": "precipitator", "volume": 2000, "growth": {}, "heat_loss": {"ua": 20}},
              "settler": {"type": "thickener", "underflow_solids": 0.5, "volume": 800},
              "draw": {"type": "splitter", "split": {"back": 0.3, "on": "rest"}}},
    "streams": {"a": {"from": "feed", "to": "T1"}, "b": {"from": "T1", "to": "E1.hot"}, "c": {"from": "water", "to": "E1.cold"},
                "d": {"from": "E1.hot", "to": "T2"}, "e": {"from": "T2", "to": "settler"},
                "f": {"from": "settler.underflow", "to": "draw"}, "g": {"from": "draw.back", "to": "T1"},
                "product": {"from": "draw.on"}}})");
  const std::tuple<Project, std::string, double> cases[]{{exchanged, "feed.liquor.flow", 600},
                                                         {example("growth_formula"), "liquor_feed.liquor.flow", 900},
                                                         {example("grinding"), "screen.partition.d50", 150}};
  for (const auto& [given, tag, setting] : cases) {
    const std::string changed = tag;
    CAPTURE(changed);
    const Project project = with(given, {"size_grid.refine=2"});
    const Course run = course(project, {.times = {1, 2e4}, .changes = {{2, tag, setting}}});
    const Solution ends[]{solved(project), solved(project, {fmt::format("{}={}", tag, setting)})};
    for (std::size_t k = 0; k < 2; ++k) {
      for (const char* result : {"product.d50", "product.solids", "product.temperature", "product.number"})
        CHECK(run.at(k, result) == within(k == 0 ? 1e-7 : 1e-4, value(ends[k], result)));
    }
    CHECK(run.worstMassError() < 1e-8);
  }
}

TEST_CASE("a formula in time holds at each instant, and a short pulse is not passed over") {
  const Project project = tracerRow({tank});
  const Course sine = course(with(project, {"feed.solids.flow==1e-3 * (1 + sin(time))"}), {.times = {30}});
  CHECK(sine.at(0, "out.solids") == within(1e-3, 1e-3 * (1 + (std::sin(30) - 2 * std::cos(30)) / 5)));
  CHECK(sine.at(0, "feed.solids.flow") == within(1e-12, 1e-3 * (1 + std::sin(30))));

  const Course pulse =
      course(with(project, {"feed.solids.flow==time > 700 && time < 700.2 ? 1e-3 : 0"}), {.times = {702.2}});
  CHECK(pulse.at(0, "out.solids") == within(1e-3, -1e-3 * std::expm1(-0.1) / std::numbers::e));

  Project own = with(project, {"feed.liquor.flow==time"});
  own.root()["variables"]["time"] = 50;
  CHECK(course(own, {.times = {3}}).at(0, "feed.liquor.flow") == 50);
}

TEST_CASE("a run that cannot go on keeps its rows, and says when and why") {
  const Course run =
      attemptCourse(with(tracerRow({tank}), {"feed.liquor.flow==100 - 10 * time"}), {.duration = 20, .every = 3});
  CHECK(run.outcome.status == SolveStatus::notConverged);
  CHECK(run.rows.size() == 4);
  CHECK(run.outcome.reached == within(1e-6, 10));
  CHECK(contains(run.messages(), "feed.liquor.flow: the run cannot go on after 10 h"));

  const Course frozen =
      attemptCourse(with(tracerRow({tank}), {"U1.initial.level=1", "U1.cooler.duty=1e4"}), {.duration = 20});
  CHECK(contains(frozen.messages(), "below 0 °C"));
}

TEST_CASE("a run stops when it is asked to") {
  std::stop_source source;
  int rows = 0;
  const CourseOutcome outcome = simulate(
      Flowsheet::compile(example("flask"), standardUnits()), standardUnits(), {.duration = 100},
      {.row = [&](double, const Solution&) { ++rows == 3 && source.request_stop(); }, .stop = source.get_token()});
  CHECK(outcome.status == SolveStatus::cancelled);
  CHECK(rows == 3);
}

TEST_CASE("a faulty plan is refused before the first row") {
  const Project project = tracerRow({tank, R"({"type": "mixer"})"});
  const auto refusal = [&](const std::string& tag, const Value& value) {
    return refusalOf(project, {.duration = 10, .changes = {{5, tag, value}}});
  };
  CHECK(contains(refusal("U1.volume", -1), "at 5 h"));
  CHECK(contains(refusal("U1.volum", 1), "did you mean"));
  CHECK(contains(refusal("U2.volume", 1), "cannot gain or lose its volume"));
  CHECK(contains(refusal("size_grid.refine", 2), "cannot change during a run"));
  CHECK(contains(refusal("U1.initial.level", 1), "how a run starts"));
  CHECK(contains(refusalOf(project, {.times = {2, 1}}), "must rise"));
  CHECK(contains(refusalOf(project, {.duration = -1}), "must be from 0"));
}

TEST_CASE("each row of a plant is run along its flow") {
  for (const Project& plant : {example("refinery"), generatedPlant(42), generatedPlant(100008)}) {
    const auto flowsheet = Flowsheet::compile(with(plant, {"size_grid.refine=1"}), standardUnits());
    std::vector<std::size_t> units(flowsheet->units().size());
    std::iota(units.begin(), units.end(), 0);
    const std::vector streams(flowsheet->streams().size(), Stream::empty(flowsheet->grid().cellCount()));
    const Circuit circuit(flowsheet, {flowsheet->grid(), units, streams, {}});
    std::vector<bool> done(units.size());
    int backwards = 0;
    for (const Station* station : circuit.flows().order()) {
      for (const std::size_t inlet : station->placed->inlets)
        backwards += done[flowsheet->streams()[inlet].from] ? 0 : 1;
      done[station->unit] = true;
    }
    CHECK(backwards <= 6);
  }
}

TEST_CASE("every example runs through a step and a start-up") {
  for (const auto& file : std::filesystem::directory_iterator(sourcePath("flowsheets"))) {
    if (file.path().extension() != ".json") continue;
    CAPTURE(file.path());
    const Project project = with(Project::load(file.path()), {"size_grid.refine=1"});
    const Solution steady = solved(project);
    const std::string warmer = steady.flowsheet->units().front().name + ".temperature";
    for (const StartFrom from : {StartFrom::steady, StartFrom::initial}) {
      const Course run = attemptCourse(
          project, {.duration = 120, .every = 24, .changes = {{24, warmer, value(steady, warmer) + 2}}, .from = from});
      CHECK_MESSAGE(run.outcome.finished(), run.messages());
      CHECK(run.worstMassError() < 1e-6);
    }
  }
}

TEST_CASE("generated plants run through a step and a start-up") {
  for (unsigned seed = 1; seed <= 4; ++seed) {
    const std::string fault = auditInTime(with(generatedPlant(seed), {"size_grid.refine=1"}), seed, seed > 2).fault;
    CHECK_MESSAGE(fault.empty(), seed, ": ", fault);
  }
}

TEST_CASE("tanks inside a recycle that are made much smaller spill their surplus, and lose nothing") {
  for (const char* tag : {"T1.volume", "grower.volume"}) {
    CAPTURE(tag);
    const Course run =
        course(with(example("bayer_circuit"), {"size_grid.refine=1"}), {.times = {5, 10}, .changes = {{5, tag, 1000}}});
    CHECK(std::max(value(run.rows[0], "T1.level"), value(run.rows[0], "T5.level")) > 2);
    for (const char* level : {"T1.level", "T5.level"}) CHECK(value(run.rows[1], level) == within(1e-6, 1));
    CHECK(run.worstMassError() < 1e-6);
  }
}
