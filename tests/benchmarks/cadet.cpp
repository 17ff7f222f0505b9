// Four population balances in time beside CADET, at equal error: benchmark_cadet [CELLS].
// CADET_PYTHON names a Python that has it: micromamba create -p ENV -c conda-forge cadet cadet-python packaging
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <sstream>

#include "core/base/numerics/heap.hpp"
#include "tests/support/courses.hpp"
#include "units/registry.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

struct Reference {
  std::vector<double> times;
  std::vector<double> values;  // at each time the count, and then the mean size
};

struct Timing {
  double error = 0;  // the worst of any value
  double seconds = 0;
};

double worstError(std::span<const double> values, const Reference& reference) {
  double worst = 0;
  for (std::size_t i = 0; i < values.size(); ++i)
    worst = std::max(worst, std::abs(values[i] / reference.values[i] - 1));
  return worst;
}

std::optional<Timing> runCadet(const std::string& problem, int cells, const Reference& reference) {
  const std::string command = fmt::format(
      "\"${{CADET_PYTHON:-python3}}\" '{}/tests/benchmarks/peers/beside_cadet.py' --problem {} --cells {} 2>&1",
      GIBBSFLOW_SOURCE_DIR, problem, cells);
  FILE* output = popen(command.c_str(), "r");
  if (output == nullptr) return std::nullopt;
  std::vector<double> values;
  Timing result;
  for (std::array<char, 400> line{}; std::fgets(line.data(), line.size(), output) != nullptr;) {
    std::istringstream fields(line.data());
    std::string name;
    std::array<double, 6> numbers{};  // cells, time, count, size, imbalance, seconds
    fields >> name;
    for (double& number : numbers) fields >> number;
    if (name != problem || !fields) continue;
    values.insert(values.end(), {numbers[2], numbers[3]});
    result.seconds = numbers[5];
  }
  if (pclose(output) != 0 || values.size() != reference.values.size()) return std::nullopt;
  result.error = worstError(values, reference);
  return result;
}

/// Like CADET's own figure, the time leaves out reading the problem.
Timing runOurs(const Project& project, const Reference& reference, double tolerance) {
  const auto flowsheet = Flowsheet::compile(project, standardUnits());
  Timing result{.seconds = HUGE_VAL};
  for (int repeat = 0; repeat < 10; ++repeat) {
    std::vector<double> values;
    const auto keep = [&values](double /*time*/, const Solution& now) {
      values.insert(values.end(), {value(now, "vessel.number_concentration"), value(now, "vessel.mean_size")});
    };
    const std::clock_t began = std::clock();
    simulate(flowsheet, standardUnits(), {.times = reference.times, .tolerance = tolerance}, {keep});
    const double seconds = static_cast<double>(std::clock() - began) / CLOCKS_PER_SEC;
    const bool whole = values.size() == reference.values.size();
    result = {whole ? worstError(values, reference) : HUGE_VAL, std::min(result.seconds, seconds)};
  }
  return result;
}

struct Match {
  Timing timing{.seconds = HUGE_VAL};
  int refine = 0;
  double tolerance = 0;
};

/// The quickest grid and tolerance whose error is no larger than this.
Match matchError(const Project& project, const Reference& reference, double error) {
  constexpr int finest = 24;
  Match best;
  for (int refine = 1; refine <= (best.refine > 0 ? best.refine + 1 : finest); ++refine) {
    for (const double tolerance : {1e-3, 1e-4, 1e-5}) {
      const Timing timing = runOurs(with(project, {fmt::format("size_grid.refine={}", refine)}), reference, tolerance);
      if (timing.error <= error && timing.seconds < best.timing.seconds) best = {timing, refine, tolerance};
    }
  }
  return best;
}

}  // namespace

int main(int argc, char** argv) {
  const int cells = argc > 1 ? std::stoi(argv[1]) : 200;
  prepareHeap();
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  for (const std::string problem : {"batch_golovin", "batch_brownian", "startup_aggregation", "startup_breakage"}) {
    const std::string file = "time_" + problem + ".json";
    Reference reference;
    for (const std::vector<std::string>& row : referenceRows("vessels.tsv")) {
      if (row[0] != file) continue;
      if (reference.values.size() % 2 == 0) reference.times.push_back(std::stod(row[3]));
      reference.values.push_back(std::stod(row[5]));
    }
    const std::optional<Timing> theirs = runCadet(problem, cells, reference);
    if (!theirs) {
      fmt::print("SKIPPED: CADET did not run; set CADET_PYTHON to a Python that has cadet and cadet-python\n");
      return 0;
    }
    const auto [ours, refine, tolerance] = matchError(referenceCase(file), reference, theirs->error);
    fmt::print(
        "{}: CADET on {} cells is off by {:.1e} in {:.3g} s; gibbsflow at refine {} and tolerance {} by {:.1e} in "
        "{:.3g} "
        "ms, which is {:.0f} times faster\n",
        problem, cells, theirs->error, theirs->seconds, refine, tolerance, ours.error, 1e3 * ours.seconds,
        theirs->seconds / ours.seconds);
  }
}
