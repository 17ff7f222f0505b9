// The speed of runs in time and of the check of stability, in cold solves of the sample, and the memory of a long run.
#include <fmt/core.h>

#include <algorithm>
#include <ctime>

#include "core/base/numerics/heap.hpp"
#include "core/base/system.hpp"
#include "core/dynamics/stability.hpp"
#include "tests/support/courses.hpp"
#include "units/registry.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

/// Of the processor, in the quickest of several runs, which is the one least disturbed by the rest of the machine.
double milliseconds(const std::function<void()>& work) {
  double least = 1e300;
  double spent = 0;
  for (int run = 0; run < 3 || (run < 30 && spent < 500); ++run) {
    const std::clock_t began = std::clock();
    work();
    const double taken = 1e3 * static_cast<double>(std::clock() - began) / CLOCKS_PER_SEC;
    least = std::min(least, taken);
    spent += taken;
  }
  return least;
}

double peakMegabytes(double days) {
  const std::size_t before = os::heapInUse();
  std::size_t peak = before;
  simulate(Flowsheet::compile(example("swinging_circuit"), standardUnits()), standardUnits(),
           {.duration = 24 * days, .every = 8, .changes = {{0, "liquor_feed.liquor.flow", 630}}},
           {.row = [&peak](double, const Solution&) { peak = std::max(peak, os::heapInUse()); }});
  return static_cast<double>(peak - before) / 1e6;
}

}  // namespace

int main() {
  prepareHeap();
  const Project sample = example("bayer_circuit");
  const Project startUp = example("start_up");
  const double cold = milliseconds([&] { solved(sample); });
  fmt::print("| Work | ms | Cold solves of the sample | Goal |\n|---|--:|--:|--:|\n");
  const auto row = [cold](std::string_view what, std::string_view goal, const std::function<void()>& work) {
    const double taken = milliseconds(work);
    fmt::print("| {} | {:.1f} | {:.2f} | {} |\n", what, taken, taken / cold, goal);
  };
  row("The sample, cold", "", [&] { solved(sample); });
  row("The sample, 60 days after a step, with its steady start and a row a day", "30", [&] {
    course(sample, {.duration = 1440, .every = 24, .changes = {{0, "agglomerator.agglomeration.factor", 2}}});
  });
  row("The start-up example, cold to its steady state", "", [&] { solved(startUp); });
  row("The start-up example, 40 days", "40", [&] { course(startUp, {.duration = 960, .every = 24}); });
  Solution steady = solved(sample);
  row("The sample's quick check of stability", "1", [&] { checkStability(steady, StabilityCheck::quick); });
  row("The sample's stability tags", "", [&] { checkStability(steady, StabilityCheck::exact); });
  fmt::print("\nThe swinging circuit holds {:.2f} MB over 30 days, and {:.2f} MB over 300.\n", peakMegabytes(30),
             peakMegabytes(300));
}
