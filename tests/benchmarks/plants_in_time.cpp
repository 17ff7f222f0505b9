// Runs generated plants through a start-up and a step, and sets the stability of every fifth against a run:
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
  int compared = 0;
  int seen = 0;
  int faster = 0;
  std::vector<double> startUps;
  std::vector<double> steps;
  std::vector<double> checks;
  for (unsigned seed = first; seed < first + count; ++seed) {
    const AuditInTime audit = auditInTime(with(generatedPlant(seed), grid), seed, seed % 5 == 0);
    if (!audit.fault.empty()) fmt::print("plant {}: {}\n", seed, audit.fault);
    wrong += audit.fault.empty() ? 0 : 1;
    unstable += audit.unstable ? 1 : 0;
    compared += audit.compared ? 1 : 0;
    faster += audit.fasterSeen ? 1 : 0;
    seen += audit.rateSeen ? 1 : 0;
    startUps.push_back(audit.startUpSeconds);
    // So that a run that is cut short can go on from the next.
    fmt::print(stderr, "plant {}: start-up {:.2f} s, step {:.2f} s, check {:.1f} cold solves\n", seed,
               audit.startUpSeconds, audit.stepSeconds, audit.checkCost);
    if (!audit.steady) continue;
    steps.push_back(audit.stepSeconds);
    checks.push_back(audit.checkCost);
  }
  fmt::print("{} plants started up, and {} with a seeded steady state stepped, for 30 days each: {} wrong\n", count,
             steps.size(), wrong);
  fmt::print("{} are unstable; of {} small steps, {} showed the eigenvalue, and {} only a mode that dies faster\n",
             unstable, compared, seen, faster);
  printSpread("start-up, s", startUps);
  printSpread("step, s", steps);
  printSpread("quick check of stability, cold solves", checks);
  return wrong == 0 ? 0 : 1;
}
