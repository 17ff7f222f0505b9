// The solver's speed and memory, as ratios within one run.
#include <fmt/core.h>
#include <malloc.h>

#include <algorithm>
#include <cstdlib>
#include <new>

#include "core/base/numerics/heap.hpp"
#include "core/studies/warm_starts.hpp"
#include "tests/support/plants.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

std::size_t heldBytes = 0;
std::size_t peakBytes = 0;

struct Cost {
  double milliseconds = 1e300;
  double megabytes = 0;
  int passes = 0;
};

/// The quickest of several solves, which is the one least disturbed by the rest of the machine.
Cost measure(const Project& project, const Settings& settings = {}, const Solution* start = nullptr) {
  Cost cost;
  double spent = 0;
  for (int run = 0; run < 3 || (run < 40 && spent < 0.5); ++run) {
    const std::size_t before = peakBytes = heldBytes;
    const Solution solution = attempt(project, settings, start);
    if (!solution.solved()) throw std::runtime_error(solution.statusText());
    cost = {std::min(cost.milliseconds, 1e3 * solution.seconds), static_cast<double>(peakBytes - before) / 1e6,
            solution.passes};
    spent += solution.seconds;
  }
  return cost;
}

enum class Start { lastSolution, trend };

/// The mean of the steps along a range. A slider starts each from the last solution, and a sweep from the trend.
Cost measureSteps(const Project& project, std::string_view tag, double from, double to, int steps, Start start) {
  Cost best;
  for (int run = 0; run < 7; ++run) {
    WarmStarts starts(2);
    starts.add({from}, std::make_shared<Solution>(solved(project, {fmt::format("{}={}", tag, from)})));
    Cost total{0};
    for (int k = 1; k <= steps; ++k) {
      const double setting = from + (to - from) * k / steps;
      const std::size_t before = peakBytes = heldBytes;
      const auto near = start == Start::trend ? starts.predicted({setting}) : starts.nearest({setting});
      const auto next = std::make_shared<Solution>(attempt(project, {fmt::format("{}={}", tag, setting)}, near.get()));
      if (!next->solved()) throw std::runtime_error(next->statusText());
      total = {total.milliseconds + 1e3 * next->seconds,
               std::max(total.megabytes, static_cast<double>(peakBytes - before) / 1e6), total.passes + next->passes};
      starts.add({setting}, next);
    }
    best = {std::min(best.milliseconds, total.milliseconds / steps), total.megabytes,
            (total.passes + steps / 2) / steps};
  }
  return best;
}

void print(std::string_view work, const Cost& cost, const Cost& base) {
  fmt::print("| {} | {} | {:.2f} | {:.1f} | {:.2f} | {:.1f} |\n", work, cost.passes, cost.milliseconds, cost.megabytes,
             cost.milliseconds / base.milliseconds, cost.megabytes / base.megabytes);
}

}  // namespace

void* operator new(std::size_t size) {
  void* memory = std::malloc(size);
  if (memory == nullptr) throw std::bad_alloc();
  peakBytes = std::max(peakBytes, heldBytes += malloc_usable_size(memory));
  return memory;
}

[[gnu::noinline]] void operator delete(void* memory) noexcept {
  heldBytes -= malloc_usable_size(memory);
  std::free(memory);
}

void operator delete(void* memory, std::size_t /*size*/) noexcept {
  operator delete(memory);
}

int main() {
  prepareHeap();
  fmt::print("| Work | Passes | ms | Heap, MB | Time ratio | Heap ratio |\n|---|--:|--:|--:|--:|--:|\n");
  const Project sample = example("bayer_circuit");
  const Cost cold = measure(sample);
  const Solution start = solved(sample);
  print("**The sample circuit, cold**", cold, cold);
  print("by direct substitution", measure(sample, {"solver.method=direct"}), cold);
  print("by Wegstein's method", measure(sample, {"solver.method=wegstein"}), cold);
  print("warm, agglomeration factor 1 % up", measure(sample, {"agglomerator.agglomeration.factor=1.01"}, &start), cold);
  print("warm, agglomeration factor 10 % up", measure(sample, {"agglomerator.agglomeration.factor=1.1"}, &start), cold);
  constexpr std::string_view factor = "agglomerator.agglomeration.factor";
  print("a slider moves that factor from 0.5 to 2 in 100 steps",
        measureSteps(sample, factor, 0.5, 2, 100, Start::lastSolution), cold);
  for (const int steps : {100, 30, 15}) {
    print(fmt::format("a sweep does so in {} steps", steps), measureSteps(sample, factor, 0.5, 2, steps, Start::trend),
          cold);
  }
  print("a sweep of the cut size from 60 to 80 µm in 20 steps",
        measureSteps(sample, "classifier.partition.d50", 60, 80, 20, Start::trend), cold);
  print("twice the `refine`", measure(sample, {fmt::format("size_grid.refine={}", 2 * SizeGrid::defaultRefine)}), cold);
  print("100 tanks instead of 10", measure(rowOfTanks(100)), cold);
  print("the refinery example, with its controller", measure(example("refinery")), cold);
  print("a dispersed pipe of 96 stages",
        measure(Project::load(GIBBSFLOW_SOURCE_DIR "/tests/data/cadet/dispersed_constant.json")), cold);
  const Cost cascade = measure(screenCascade(50));
  print("**A cascade of 100 units**", cascade, cascade);
  print("1000 units", measure(screenCascade(500)), cascade);
}
