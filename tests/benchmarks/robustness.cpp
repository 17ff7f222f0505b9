// Solves generated plants from cold and audits each outcome: benchmark_robustness [COUNT [FIRST]].
// With a count of 0, prints the project of that one plant. Plants from 100001 on have exchangers and the like.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/base/numerics/heap.hpp"
#include "tests/support/plants.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

int main(int argc, char** argv) {
  const auto count = static_cast<unsigned>(argc > 1 ? std::stoul(argv[1]) : 2000);
  const auto first = static_cast<unsigned>(argc > 2 ? std::stoul(argv[2]) : 1);
  if (count == 0) {
    fmt::print("{}", generatedPlant(first).text());
    return 0;
  }
  prepareHeap();
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  std::array<int, 5> verdicts{};
  std::vector<int> passes;
  std::vector<double> seconds;
  for (unsigned seed = first; seed < first + count; ++seed) {
    const Project plant = generatedPlant(seed);
    const Solution solution = attempt(plant);
    const Audit result = audit(plant, solution);
    ++verdicts.at(static_cast<std::size_t>(result.verdict));
    if (result.verdict == Verdict::wrong) fmt::print("plant {}: {}\n", seed, result.reason);
    passes.push_back(solution.passes);
    seconds.push_back(solution.seconds);
  }
  std::sort(passes.begin(), passes.end());
  std::sort(seconds.begin(), seconds.end());
  fmt::print("{} plants: {} solved, {} washouts, {} build-ups, {} controllers out of range, {} wrong\n", count,
             verdicts[0], verdicts[1], verdicts[2], verdicts[3], verdicts[4]);
  fmt::print("passes: median {}, 90th percentile {}, most {}\n", passes[count / 2], passes[count * 9 / 10],
             passes.back());
  double sample = INFINITY;
  for (int run = 0; run < 20; ++run) sample = std::min(sample, solved(example("bayer_circuit")).seconds);
  fmt::print("time, in cold solves of the sample: median {:.1f}, 90th percentile {:.1f}, most {:.0f}\n",
             seconds[count / 2] / sample, seconds[count * 9 / 10] / sample, seconds.back() / sample);
  return verdicts[4] == 0 ? 0 : 1;
}
