// Runs in time and stability, from the command line.
#include <algorithm>
#include <cmath>
#include <fstream>
#include <numbers>
#include <sstream>

#include "core/model/project/json.hpp"
#include "tests/support/courses.hpp"
#include "tests/support/plants.hpp"
#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

using Words = std::vector<std::string>;

/// A project in a folder of its own.
class Bench {
 public:
  explicit Bench(const Project& project) : project_(file("plant.json", project.text())) {}

  std::string file(std::string_view name, std::string_view text) const { return folder_.write(name, text).string(); }
  CommandResult run(const std::string& command, Words arguments) const {
    arguments.insert(arguments.begin(), {command, project_});
    return runGibbsflow(arguments);
  }

 private:
  TemporaryFolder folder_;
  std::string project_;
};

/// Below the header of a CSV table.
Words columnOf(const CommandResult& result, std::size_t column) {
  Words cells;
  std::istringstream lines(result.out);
  std::string line;
  for (std::getline(lines, line); std::getline(lines, line);) {
    std::istringstream row(line);
    std::string& cell = cells.emplace_back();
    for (std::size_t i = 0; i <= column; ++i) std::getline(row, cell, ',');
  }
  return cells;
}

double lineValue(const CommandResult& result, const std::string& tag) {
  REQUIRE_MESSAGE(contains(result.out, tag + '\t'), result.err);
  return std::stod(result.out.substr(result.out.find(tag + '\t') + tag.size()));
}

/// 2 h of water with a tracer.
Project tracerTank() {
  return tracerRow({R"({"type": "precipitator", "volume": 200})"});
}

Project coarse(std::string_view name) {
  return with(example(name), {"size_grid.refine=2"});
}

/// τs (τs + 1)² + gain = 0, with τ = 2 h: unstable above a gain of 2, where the period is 4π h.
Project threeTanksUnderControl() {
  Project project = tracerRow(Words(3, R"({"type": "precipitator", "volume": 200})"));
  project.root()["variables"] = parseJson(R"({"gain": 1, "reading": "=gain * out.solids / hold.value"})");
  project.root()["controllers"]["hold"] = parseJson(R"({"adjust": "feed.solids.flow", "range": [0, 0.01],
    "target": "out.solids", "value": 0.001, "gain": "=gain", "integral_time": 2})");
  return with(project, {"size_grid.refine=1"});
}

}  // namespace

TEST_CASE("simulate prints the rows that were asked for, with --set before the start and --at after it") {
  const Bench bench(tracerTank());
  const CommandResult run =
      bench.run("simulate", {"--for", "0.25 d", "--every", "150 min", "--set", "feed.solids.flow=1e-3", "--at",
                             "2:30:feed.solids.flow=2 kg/h", "--get", "out.solids", "--get", "feed.solids.flow"});
  REQUIRE_MESSAGE(run.status == 0, run.err);
  CHECK(run.out.starts_with("time,out.solids,feed.solids.flow\n"));
  CHECK(columnOf(run, 0) == Words{"0", "2.5", "5", "6"});
  CHECK(columnOf(run, 2) == Words{"0.001", "0.002", "0.002", "0.002"});
  CHECK(std::stod(columnOf(run, 1)[0]) == within(1e-9, 1e-3));
  CHECK(std::stod(columnOf(run, 1)[2]) == within(1e-3, 2e-3 - 1e-3 * std::exp(-1.25)));

  const CommandResult empty = bench.run("simulate", {"--times", "1,90 min", "--from", "initial", "--get", "out.d43"});
  CHECK(empty.out == "time,out.d43\n1,undefined\n1.5,undefined\n");
  CHECK(contains(empty.err, "mean_size"));
  CHECK(contains(bench.run("solve", {"--get", "out.d32"}).err, "sauter_size"));
}

TEST_CASE("a schedule's values hold until the next, however its times are written") {
  const Bench bench(tracerTank());
  for (const char* table : {"time,feed.liquor.flow,U1.online\n0,120,true\n1.5,,false\n3,150,false\n",
                            "Time (min);feed.liquor.flow (m3/d);U1.online\n0;2880;1\n90;Bad;0\n180;3600;0\n",
                            "time,feed.liquor.flow,U1.online\n0 h,120,on\n1:30,120,off\nPT3H,150,\n",
                            "Timestamp,feed.liquor.flow,U1.online\n2031-03-02 01:00,150,\n2031-03-01 "
                            "23:30,,no\n2031-03-01 22:00,120,yes\n"}) {
    CAPTURE(std::string(table));
    const CommandResult run =
        bench.run("simulate", {"--times", "0,1.4,1.5,2.9,3", "--schedule", bench.file("s.csv", table), "--get",
                               "feed.liquor.flow", "--get", "U1.online"});
    REQUIRE_MESSAGE(run.status == 0, run.err);
    CHECK(columnOf(run, 1) == Words{"120", "120", "120", "120", "150"});
    CHECK(columnOf(run, 2) == Words{"1", "1", "0", "0", "0"});
    CHECK(contains(run.err, "the time 0 is 2031-03-01 22:00") == contains(table, "Timestamp"));
  }
}

TEST_CASE("a schedule's faults are named with their place, and its doubts are told") {
  const Bench bench(tracerTank());
  const std::tuple<std::string, int, std::string> cases[]{
      {"feed.liquor.flow\n120\n", 2, "no column of times"},
      {"time,feed.liquor.flow\n0,120\n,130\n", 2, "s.csv:3:1: error: every row needs a time"},
      {"time,feed.liquor.flow\n-1,120\n", 2, "of 0 or later"},
      {"time,feed.liquor.flow\n0,120\n1,-5\n", 2, "s.csv:3:2: error: feed.liquor.flow: at 1 h"},
      {"time,feed.liquor.flwo\n0,120\n", 2, "did you mean"},
      {"time,out.d50\n0,120\n", 2, "sets nothing"},
      {"time,feed.liquor.flow,out.d50\n0,120,30\n", 0, "out.d50: this column is no parameter"},
      {"time,feed.liquor.flow\n0,120\n2,130\n1,140\n", 0, "in the order of their times"},
      {"time,feed.liquor.flow\n1,120\n1,130\n", 0, "the later row holds"}};
  for (const auto& [table, status, words] : cases) {
    const CommandResult run =
        bench.run("simulate", {"--times", "2", "--schedule", bench.file("s.csv", table), "--get", "out.volume"});
    CHECK_MESSAGE((run.status == status && contains(run.err, words) && run.out.empty() == (status == 2)), run.err);
  }
}

TEST_CASE("simulate refuses a faulty command, and a report over its schedule") {
  const Bench bench(tracerTank());
  const std::string schedule = bench.file("s.csv", "time,feed.liquor.flow\n0,120\n");
  const std::pair<Words, std::string> cases[]{
      {{}, "--for"},
      {{"--for", "1", "--times", "1"}, "either"},
      {{"--for", "soon"}, "no time"},
      {{"--for", "1", "--every", "0"}, "above 0"},
      {{"--for", "1", "--from", "cold"}, "neither steady nor initial"},
      {{"--for", "1", "--at", "U1.volume=3"}, "TIME:TAG=VALUE"},
      {{"--for", "1", "--get", "solver.stability.rate"}, "ask `solve`"},
      {{"--for", "1", "--schedule", schedule, "--report", schedule}, "the schedule"}};
  for (auto [arguments, words] : cases) {
    arguments.insert(arguments.end(), {"--get", "out.volume"});
    const CommandResult run = bench.run("simulate", arguments);
    CHECK_MESSAGE((run.status == 2 && run.out.empty() && contains(run.err, words)), run.err);
  }
}

TEST_CASE("a run that cannot go on prints and reports its rows, and exits with 1") {
  const Bench bench(with(tracerTank(), {"feed.liquor.flow==100 - 10 * time"}));
  const std::string report = bench.file("run.csv", "");
  const CommandResult run =
      bench.run("simulate", {"--for", "20", "--every", "4", "--get", "out.volume", "--report", report});
  CHECK(run.status == 1);
  CHECK(columnOf(run, 0) == Words{"0", "4", "8"});
  CHECK(contains(run.err, "cannot go on after 10 h"));
  CHECK(contains((std::ostringstream() << std::ifstream(report).rdbuf()).str(), "\n8,"));
}

TEST_CASE("a tag that a change of law takes away is undefined from then on") {
  const CommandResult run = Bench(coarse("single_tank"))
                                .run("simulate", {"--times", "0,1", "--at", "1:tank.growth.model=veesler_boistelle",
                                                  "--get", "tank.growth.order"});
  CHECK_MESSAGE(run.status == 0, run.err);
  CHECK(columnOf(run, 1) == Words{"2", "undefined"});
}

TEST_CASE("solve says how long a circuit takes to settle, or that it is unstable") {
  const CommandResult sample = Bench(coarse("bayer_circuit")).run("solve", {});
  CHECK(contains(sample.out, "settles in about 5"));
  CHECK(!contains(sample.out + sample.err, "unstable"));

  const Bench swinging(coarse("swinging_circuit"));
  const CommandResult summary = swinging.run("solve", {});
  CHECK(summary.status == 0);
  CHECK((contains(summary.err, "unstable") && contains(summary.err, "period of 16")));
  CHECK(contains(summary.out, "unstable"));
  const double period =
      lineValue(swinging.run("solve", {"--get", "solver.stability.period"}), "solver.stability.period");
  CHECK(parseJson(swinging.run("solve", {"--json"}).out)["solver"]["stability.period"].number() ==
        within(1e-9, period));
  CHECK(std::stod(columnOf(swinging.run("compare", {"--get", "solver.stability.period"}), 1).at(0)) ==
        within(1e-9, period));
}

TEST_CASE("tune, fit and optimise warn of an unstable answer, and of no other") {
  const Bench bench(threeTanksUnderControl());
  for (const std::string gain : {"1.5", "3"}) {
    const std::pair<std::string, Words> studies[]{
        {"tune", {"--target", "reading=" + gain}},
        {"fit", {"--data", bench.file("d.csv", "reading\n" + gain + "\n")}},
        {"optimise", {"--maximise", "reading", "--subject-to", "reading<=" + gain}}};
    for (auto [command, arguments] : studies) {
      arguments.insert(arguments.end(), {"--adjust", "gain=0.5:4", "--jobs", "1"});
      const CommandResult run = bench.run(command, arguments);
      CHECK(lineValue(run, "gain") == within(1e-4, std::stod(gain)));
      CHECK_MESSAGE((contains(run.err, "unstable") && contains(run.err, "period")) == (gain == "3"), run.err);
    }
  }
  const CommandResult survey = bench.run(
      "fit", {"--adjust", "gain=0.5:4", "--data", bench.file("d.csv", "hold.integral_time,reading\n2,1.5\n0.5,1.5\n")});
  CHECK_MESSAGE(contains(survey.err, "with hold.integral_time = 0.5, this steady state is unstable"), survey.err);
}

TEST_CASE("the stability tags map a sweep, and serve as targets and limits") {
  const Bench bench(threeTanksUnderControl());
  const CommandResult sweep = bench.run(
      "sweep", {"--vary", "gain=1:3:3", "--get", "solver.stability.rate", "--get", "solver.stability.period"});
  REQUIRE_MESSAGE(columnOf(sweep, 1).size() == 3, sweep.err);
  CHECK((std::stod(columnOf(sweep, 1)[0]) < 0 && std::stod(columnOf(sweep, 1)[2]) > 0));
  CHECK(std::stod(columnOf(sweep, 2)[1]) == within(1e-3, 4 * std::numbers::pi));
  CHECK(!contains(bench.run("sweep", {"--vary", "gain=1:3:3", "--get", "out.solids"}).err, "unstable"));

  const auto highestGain = [&](const std::string& limit) {
    return bench.run("optimise", {"--adjust", "gain=0.05:4", "--maximise", "gain", "--subject-to", limit});
  };
  const CommandResult stable = highestGain("solver.stability.rate<=0");
  CHECK(lineValue(stable, "gain") == within(2e-3, 2));
  CHECK(!contains(stable.err, "unstable"));
  // Up to a gain of 4/27 the roots are real, and a plant that does not swing meets any lower limit on its period.
  const CommandResult calm = highestGain("solver.stability.period>=1e5");
  CHECK(lineValue(calm, "gain") == within(0.02, 4.0 / 27));
  CHECK(lineValue(bench.run("tune", {"--adjust", "gain=1:4", "--target", "solver.stability.rate=0"}), "gain") ==
        within(2e-3, 2));
}

TEST_CASE("states lists what it finds, with the stability of each") {
  const CommandResult run = Bench(with(example("swinging_circuit"), {"size_grid.refine=1"})).run("states", {});
  CHECK(run.out.starts_with("state,product.solids,product.d50,stability\n1,"));
  CHECK(contains(run.out, "unstable"));
  CHECK(contains(run.err, "No other steady state"));
}

TEST_CASE("a sweep tells where it jumps between two states, and takes no steep slope for that") {
  const Project held = with(generatedPlant(2613), {"size_grid.refine=2", "control.value=82"});
  const double factor = value(solved(held), "control");
  const std::string tag = "agglomerator.agglomeration.factor";
  const std::string axis = tag + "=" + std::to_string(0.85 * factor) + ":" + std::to_string(1.15 * factor) + ":6";
  const CommandResult sweep =
      Bench(withoutController(held)).run("sweep", {"--vary", axis, "--get", "product.d50", "--jobs", "1"});
  CHECK_MESSAGE(contains(sweep.err, "jumps to another steady state"), sweep.out, sweep.err);
  const CommandResult steep =
      Bench(coarse("bayer_circuit")).run("sweep", {"--vary", tag + "=0:4:4", "--get", "product.passing_45"});
  CHECK(!contains(steep.err, "jumps"));
}
