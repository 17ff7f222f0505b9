// Four population balances in time beside CADET, at equal error: benchmark_cadet [CELLS].
// CADET_PYTHON names a Python that has it: micromamba create -p ENV -c conda-forge cadet cadet-python packaging
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <sstream>

#include "core/base/numerics/heap.hpp"
#include "tests/support/courses.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

struct Reference {
  std::vector<double> times;
  std::vector<double> values;  // at each time the count, and then the mean size
};

struct Result {
  double error = 0;  // the worst of any value
  double seconds = 0;
};

double worstError(std::span<const double> values, const Reference& reference) {
  double worst = 0;
  for (std::size_t i = 0; i < values.size(); ++i)
    worst = std::max(worst, std::abs(values[i] / reference.values[i] - 1));
  return worst;
}

std::optional<Result> runCadet(const std::string& problem, int cells, const Reference& reference) {
  const std::string command = fmt::format(
      "\"${{CADET_PYTHON:-python3}}\" '{}/tests/benchmarks/peers/beside_cadet.py' --problem {} --cells {} 2>&1",
      GIBBSFLOW_SOURCE_DIR, problem, cells);
  FILE* output = popen(command.c_str(), "r");
  if (output == nullptr) return std::nullopt;
  std::vector<double> values;
  Result result;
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

Result runOurs(const Project& project, const Reference& reference) {
  Result result{.seconds = HUGE_VAL};
  for (int repeat = 0; repeat < 10; ++repeat) {
    const Course run = course(project, {.times = reference.times});
    std::vector<double> values;
    for (std::size_t k = 0; k < run.rows.size(); ++k)
      values.insert(values.end(), {run.at(k, "vessel.number_concentration"), run.at(k, "vessel.mean_size")});
    result = {worstError(values, reference), std::min(result.seconds, run.rows.back().seconds)};
  }
  return result;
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
    const std::optional<Result> theirs = runCadet(problem, cells, reference);
    if (!theirs) {
      fmt::print("SKIPPED: CADET did not run; set CADET_PYTHON to a Python that has cadet and cadet-python\n");
      return 0;
    }
    // The coarsest grid whose error is no larger than CADET's.
    Result ours;
    int refine = 0;
    do {
      ours = runOurs(with(referenceCase(file), {fmt::format("size_grid.refine={}", ++refine)}), reference);
    } while (ours.error > theirs->error && refine < 24);
    fmt::print(
        "{}: CADET on {} cells is off by {:.1e} in {:.3g} s; gibbsflow at refine {} by {:.1e} in {:.3g} ms, which is "
        "{:.0f} times faster\n",
        problem, cells, theirs->error, theirs->seconds, refine, ours.error, 1e3 * ours.seconds,
        theirs->seconds / ours.seconds);
  }
}
