// How sweeps scale with threads and with the number of cases, and how often a fit's intervals hold the truth.
// Exits with 1 if a target is missed.
#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>
#include <chrono>
#include <random>

#include "core/base/numerics/heap.hpp"
#include "core/results/store/run_store.hpp"
#include "tests/support/studies.hpp"
#include "units/registry.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

Study sweep(std::string_view file, std::string_view first, std::string_view second, int rows, int columns) {
  const std::string json = fmt::format(R"({{"type": "sweep", "get": ["product.d50", "product.solids"], "vary": [
    {{"tag": "{}", "from": 0.8, "to": 1.2, "count": {}}}, {{"tag": "{}", "from": 0.5, "to": 2, "count": {}}}]}})",
                                       first, rows, second, columns);
  return studyOf(sampleProject(file), json);
}

double secondsFor(const Study& study, const StudyOptions& options) {
  const auto start = std::chrono::steady_clock::now();
  runStudy(study, standardUnits(), options);
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

double peakMebibytes() {
  rusage usage{};
  ::getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

bool report(std::string_view what, double ratio, std::string_view target, bool met) {
  fmt::print("{}: {:.2f} (target: {}){}\n", what, ratio, target, met ? "" : " MISSED");
  return met;
}

/// The peak after a tenth of a stored sweep, against that at its end.
bool measureMemory() {
  const Study study = sweep("single_tank.json", "tank.growth.factor", "tank.agglomeration.factor", 250, 400);
  const TemporaryFolder folder;
  double early = 0;
  std::size_t solved = 0;
  StudyOptions options{.deliver = [&](const Case& each) {
    solved += each.solved() ? 1 : 0;
    if (each.number == study.caseCount / 10) early = peakMebibytes();
  }};
  RunStore store(folder.path() / "runs.sqlite", RunStore::Access::create);
  store.attach(store.begin(study), options);
  const double seconds = secondsFor(study, options);
  fmt::print("One tank, into a run store: {} of {} cases solved in {:.1f} s; peak memory {:.1f} MiB\n", solved,
             study.caseCount, seconds, peakMebibytes());
  const double growth = peakMebibytes() / early;
  return report("Peak memory at 100,000 cases over that at 10,000", growth, "at most 1.1",
                growth <= 1.1 && solved == study.caseCount);
}

/// The best of three turns each, since other work on the machine can only slow a turn down.
bool measureThreads() {
  const Study study = sweep("bayer_circuit.json", "grower.growth.factor", "agglomerator.agglomeration.factor", 10, 25);
  double one = 1e300;
  double two = one;
  for (int turn = 0; turn < 3; ++turn) {
    one = std::min(one, secondsFor(study, {.jobs = 1}));
    two = std::min(two, secondsFor(study, {.jobs = 2}));
  }
  fmt::print("The sample circuit, {} cases: {:.2f} s on one thread, {:.2f} s on two\n", study.caseCount, one, two);
  return report("Speed of two threads over one", one / two, "at least 1.7", one / two >= 1.7);
}

/// Four surveys of a tank with two hidden factors, each result with 2 % of seeded noise.
bool measureCoverage() {
  constexpr int trials = 400;
  const std::pair<const char*, double> hidden[]{{"tank.growth.factor", 0.7}, {"tank.agglomeration.factor", 1.8}};
  const TemporaryFolder folder;
  const Project project = Project::parse(sampleProject("single_tank.json").text(), folder.path() / "tank.json");
  Project plant = project;
  for (const auto& [tag, truth] : hidden) plant.set(tag, truth);
  const std::vector<Case> exact = casesOf(studyOf(plant, R"({"type": "sweep", "get": ["product.d50", "product.solids"],
    "vary": [{"tag": "tank.temperature", "from": 70, "to": 82, "count": 4}]})"));

  std::mt19937 random(1);
  std::normal_distribution<double> noise(1, 0.02);
  int covered = 0;
  for (int trial = 0; trial < trials; ++trial) {
    std::string surveys = "tank.temperature,product.d50,product.solids";
    for (const Case& each : exact) {
      surveys += "\n" + cellText(each.inputs[0]);
      for (const Value& result : each.outputs) surveys += "," + cellText(result.number() * noise(random));
    }
    folder.write("surveys.csv", surveys);
    const Findings found = findingsOf(project, R"({"type": "fit", "data": "surveys.csv", "adjust": [
      {"tag": "tank.growth.factor", "low": 0.1, "high": 3}, {"tag": "tank.agglomeration.factor", "low": 0, "high": 5}]})");
    for (const auto& [tag, truth] : hidden) {
      covered += cellAt(found.tables.at(0), tag, "95 % interval from").number() < truth &&
                 truth < cellAt(found.tables.at(0), tag, "95 % interval to").number();
    }
  }
  const double percent = 100.0 * covered / (2 * trials);
  return report("Per cent of 800 intervals at 95 % that hold the truth", percent, "92 to 98",
                percent > 92 && percent < 98);
}

}  // namespace

int main() {
  prepareHeap();
  const bool flat = measureMemory();  // first, while the peak is its own
  const bool scales = measureThreads();
  return measureCoverage() && flat && scales ? 0 : 1;
}
