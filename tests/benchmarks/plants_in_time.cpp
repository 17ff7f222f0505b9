// Runs generated plants through a start-up and a step, and sets their stability against a run:
// benchmark_plants_in_time [COUNT [FIRST [REFINE]]].
#include <fmt/core.h>

#include <algorithm>

#include "core/base/numerics/heap.hpp"
#include "tests/support/course_audit.hpp"
#include "tests/support/plants.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

void printSpread(std::string_view what, std::vector<double> values) {
  if (values.empty()) return;
  std::ranges::sort(values);
  fmt::print("{}: median {:.2g}, 90th percentile {:.2g}, most {:.2g}\n", what, values[values.size() / 2],
             values[values.size() * 9 / 10], values.back());
}

}  // namespace

int main(int argc, char** argv) {
  const auto count = static_cast<unsigned>(argc > 1 ? std::stoul(argv[1]) : 500);
  const auto first = static_cast<unsigned>(argc > 2 ? std::stoul(argv[2]) : 1);
  const Settings grid = argc > 3 ? Settings{fmt::format("size_grid.refine={}", argv[3])} : Settings();
  prepareHeap();
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  int wrong = 0;
  int unstable = 0;
  int seen = 0;
  std::vector<double> startUps;
  std::vector<double> steps;
  std::vector<double> checks;
  for (unsigned seed = first; seed < first + count; ++seed) {
    const AuditInTime audit = auditInTime(with(generatedPlant(seed), grid), seed);
    if (!audit.fault.empty()) fmt::print("plant {}: {}\n", seed, audit.fault);
    wrong += audit.fault.empty() ? 0 : 1;
    unstable += audit.unstable ? 1 : 0;
    seen += audit.rateSeen ? 1 : 0;
    startUps.push_back(audit.startUpSeconds);
    constexpr double longRun = 10;
    if (audit.startUpSeconds + audit.stepSeconds > longRun)
      fmt::print("plant {} is slow: {:.0f} s to start up, and {:.0f} s after its step\n", seed, audit.startUpSeconds,
                 audit.stepSeconds);
    if (!audit.steady) continue;
    steps.push_back(audit.stepSeconds);
    checks.push_back(audit.checkCost);
  }
  fmt::print("{} plants started up, and {} with a seeded steady state stepped, for 30 days each: {} wrong\n", count,
             steps.size(), wrong);
  fmt::print("{} are unstable; in {} a run showed one mode clearly enough to check the eigenvalue\n", unstable, seen);
  printSpread("start-up, s", startUps);
  printSpread("step, s", steps);
  printSpread("quick check of stability, cold solves", checks);
  return wrong == 0 ? 0 : 1;
}
