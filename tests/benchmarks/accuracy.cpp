// How far the default grid is from infinitely fine bins over generated plants, and how well --grid-error
// knows it: benchmark_accuracy [COUNT [FIRST]]. The limit is extrapolated from refine 12 and 24.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/numerics/heap.hpp"
#include "core/solver/grid_error.hpp"
#include "tests/support/accuracy.hpp"
#include "units/registry.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

int main(int argc, char** argv) {
  const auto count = static_cast<unsigned>(argc > 1 ? std::stoul(argv[1]) : 100);
  const auto first = static_cast<unsigned>(argc > 2 ? std::stoul(argv[2]) : 1);
  std::vector<std::vector<double>> errors(promises().size());
  std::vector<double> cover;
  double worstMisjudged = 0;
  prepareHeap();
  for (unsigned seed = first; seed < first + count; ++seed) {
    const Solution solution = attempt(withoutController(generatedPlant(seed)));
    if (!solution.solved() || !isOrdinary(solution)) continue;
    const FineLimit limit(solution, 12);
    const GridError estimate(solution, standardUnits());
    for (std::size_t p = 0; p < promises().size(); ++p) {
      const Promise& promise = promises()[p];
      if (!applies(promise, solution)) continue;
      const double error = std::abs(value(solution, promise.tag) - limit.of(promise.tag));
      errors[p].push_back(100 * error / limit.of(promise.tag));
      if (errors[p].back() > 100 * promise.tolerance)
        fmt::print("plant {}: {} is {:.4g}, off by {:.2f} %, {} a warning\n", seed, promise.tag,
                   value(solution, promise.tag), errors[p].back(),
                   messagesOf(solution).find("size_grid.refine") != std::string::npos ? "with" : "WITHOUT");
      cover.push_back(estimate.of(promise.tag).value() / error);
      if (cover.back() < 1 || cover.back() > 10) worstMisjudged = std::max(worstMisjudged, errors[p].back());
    }
  }
  fmt::print("| Tag | Plants | Median error, % | Largest, % | Promise, % |\n|---|--:|--:|--:|--:|\n");
  for (std::size_t p = 0; p < promises().size(); ++p) {
    std::sort(errors[p].begin(), errors[p].end());
    fmt::print("| `{}` | {} | {:.3f} | {:.2f} | {} |\n", promises()[p].tag, errors[p].size(),
               errors[p].at(errors[p].size() / 2), errors[p].back(), 100 * promises()[p].tolerance);
  }
  std::sort(cover.begin(), cover.end());
  fmt::print("\nEstimate over true error, for {} values: median {:.1f}; {} under 1; {} over 10.\n", cover.size(),
             cover[cover.size() / 2], std::count_if(cover.begin(), cover.end(), [](double ratio) { return ratio < 1; }),
             std::count_if(cover.begin(), cover.end(), [](double ratio) { return ratio > 10; }));
  fmt::print("The largest true error among those is {:.4f} %.\n", worstMisjudged);
}
