#include <cmath>
#include <numbers>

#include "core/model/project/json.hpp"
#include "tests/support/courses.hpp"
#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

/// Tanks of 2 h, whose lag the integral time cancels once. The tracer is held at 1 kg/h.
Project controlled(std::size_t tanks, const Settings& settings) {
  Project project = tracerRow(std::vector<std::string>(tanks, R"({"type": "precipitator", "volume": 200})"));
  project.root()["controllers"]["hold"] = parseJson(R"({"adjust": "feed.solids.flow", "range": [0, 0.01],
    "target": "out.solids", "value": 0.001, "gain": 1, "integral_time": 2})");
  return with(project, settings);
}

const std::vector<Change> doubled{{0, "hold.value", 0.002}};

}  // namespace

TEST_CASE("a PI controller closes its loop as the closed form has it") {
  const Course run = course(controlled(1, {"hold.gain=3"}), {.times = {0, 0.5, 2}, .changes = doubled});
  CHECK(run.at(0, "hold") == within(1e-4, 0.004));
  for (std::size_t k = 0; k < 3; ++k)
    CHECK(run.at(k, "out.solids") == within(5e-4, 0.002 - 0.001 * std::exp(-1.5 * run.times[k])));
}

TEST_CASE("a PI controller whose parameter moves its result at once is solved at each instant") {
  const Course run =
      course(controlled(1, {"hold.target=S1.solids", "hold.gain=4"}), {.times = {0, 2.5}, .changes = doubled});
  CHECK(run.at(0, "hold") == within(1e-6, 0.002 - 0.001 / 5));
  CHECK(run.at(1, "hold") == within(1e-4, 0.002 - 0.001 / 5 / std::numbers::e));
}

TEST_CASE("a PI controller does not wind up at its range") {
  const Course run = course(
      controlled(1, {}), {.times = {499, 500, 502}, .changes = {{0, "hold.value", 0.05}, {500, "hold.value", 0.005}}});
  CHECK(run.at(0, "hold") == 0.01);
  CHECK(run.at(1, "hold") == within(1e-3, 0.005));
  CHECK(run.at(2, "out.solids") == within(1e-3, 0.005 + 0.005 / std::numbers::e));
}

TEST_CASE("a controller sees only its samples, and only after their delay") {
  const Course run = course(controlled(1, {"hold.sample=4", "hold.delay=1"}),
                            {.times = {0.9, 1, 3, 4, 4.999999, 5}, .changes = doubled});
  CHECK(run.at(0, "hold") == within(1e-6, 0.001));
  CHECK(run.at(1, "hold") == within(1e-6, 0.002));
  CHECK(run.at(2, "hold") == within(1e-4, 0.003));
  CHECK(run.at(4, "hold") == within(1e-4, 0.004));
  CHECK(run.at(5, "hold") == within(1e-3, 0.003 + 0.002 - run.at(3, "out.solids")));
}

TEST_CASE("a delay without sampling gives the closed form of a delayed integrator") {
  // y′(t) = ½ (1 − y(t − 1)), in steps of the delay.
  const Course run = course(controlled(1, {"hold.delay=1"}), {.times = {1, 2, 3, 4}, .changes = doubled});
  const double expected[]{0, 0.5, 1 - 0.125, 1.5 - 0.5 + 0.125 / 6};
  for (std::size_t k = 0; k < 4; ++k) CHECK(run.at(k, "out.solids") == within(1e-3, 0.001 * (1 + expected[k])));
}

TEST_CASE("a controller without a gain keeps the value that it started with, and says so") {
  Project project = controlled(1, {});
  project.erase("hold.gain");
  project.erase("hold.integral_time");
  const Course steady =
      course(project, {.times = {5, 7}, .changes = {{0, "hold.value", 0.002}, {6, "feed.solids.flow", 0.003}}});
  CHECK(steady.at(0, "hold") == within(1e-7, 0.001));
  CHECK(steady.at(1, "feed.solids.flow") == 0.003);
  CHECK(contains(steady.messages(), "hold: it has no gain"));
  CHECK(course(project, {.times = {5}, .from = StartFrom::initial}).at(0, "hold") == tracerFlow);
}

TEST_CASE("a PI controller is part of the stability, without its sample and delay") {
  // τs (τs + 1)² + gain = 0 has the roots ±i/τ at a gain of 2.
  const Solution edge = withStability(controlled(3, {"hold.gain=2", "hold.delay=1"}));
  CHECK(std::abs(value(edge, "solver.stability.rate")) < 1e-3);
  CHECK(value(edge, "solver.stability.period") == within(1e-3, 4 * std::numbers::pi));
  CHECK(contains(messagesOf(edge), "without its sample and delay"));
  CHECK(contains(messagesOf(withStability(controlled(3, {"hold.gain=3"}))), "unstable"));
  CHECK(value(withStability(controlled(1, {"hold.gain=0.1"})), "solver.stability.rate") == within(1e-3, -0.05));
  CHECK(value(withStability(controlled(1, {"hold.gain=-0.1"})), "solver.stability.rate") == within(1e-3, 0.05));
}
