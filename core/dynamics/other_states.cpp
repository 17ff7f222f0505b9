#include "core/dynamics/other_states.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/dynamics/stability.hpp"
#include "species/distribution.hpp"

namespace gibbsflow {
namespace {

/// With the solids of every stream multiplied by `load`, and moved up by this many bins.
Solution reseeded(const Solution& known, double load, int bins) {
  Solution start{known.flowsheet, known.status, {}, known.streams, {}, known.formulaValues};
  const int shift = bins * known.flowsheet->grid().refine();
  for (Stream& stream : start.streams) {
    const std::vector<double> before = std::exchange(stream.cells, std::vector<double>(stream.cells.size()));
    const int count = static_cast<int>(before.size());
    for (int i = std::max(-shift, 0); i < std::min(count, count - shift); ++i)
      stream.cells[i + shift] = load * before[i];
    stream.boundSoda *= load;
  }
  return start;
}

std::vector<Solution> startsAround(const Solution& known) {
  std::vector<Solution> starts;
  for (const double load : {1.0, 4.0, 0.25, 0.03}) {
    for (const int bins : {0, -1, 1, -3, 3, -6}) {
      if (load != 1 || bins != 0) starts.push_back(reseeded(known, load, bins));
    }
  }
  for (const Controller& controller : known.flowsheet->controllers()) {
    for (const double position : {0.02, 0.25, 0.5, 0.75, 0.98}) {
      starts.push_back(reseeded(known, 1, 0));
      starts.back().formulaValues[controller.name] = std::lerp(controller.low, controller.high, position);
    }
  }
  return starts;
}

}  // namespace

bool areDifferentStates(const Solution& a, const Solution& b) {
  constexpr double minorShare = 1e-3;
  const double noticeable = std::max(0.01, 100 * a.flowsheet->settings().tolerance);
  const SizeGrid& grid = a.flowsheet->grid();
  const double mostSolids = std::max(std::ranges::max(a.streams, {}, &Stream::solids).solids(),
                                     std::ranges::max(b.streams, {}, &Stream::solids).solids());
  const auto differ = [noticeable](double x, double y) { return std::abs(x - y) > noticeable * std::max(x, y); };
  for (std::size_t s = 0; s < a.streams.size(); ++s) {
    const Stream& one = a.streams[s];
    const Stream& other = b.streams[s];
    if (std::max(one.solids(), other.solids()) <= minorShare * mostSolids) continue;
    if (differ(one.solids(), other.solids()) || differ(surfaceArea(grid, one.cells), surfaceArea(grid, other.cells)))
      return true;
  }
  return false;
}

std::vector<Solution> findOtherStates(const Solution& known, const std::stop_token& stop) {
  std::vector<Solution> others;
  if (!known.solved() || known.streams.empty()) return others;
  for (const Solution& start : startsAround(known)) {
    Solution found = solve(known.flowsheet, {.start = &start, .stop = stop});
    const auto isNew = [&found](const Solution& old) { return areDifferentStates(old, found); };
    if (!found.solved() || !isNew(known) || !std::ranges::all_of(others, isNew)) continue;
    checkStability(found, StabilityCheck::exact, stop);
    others.push_back(std::move(found));
  }
  return others;
}

}  // namespace gibbsflow
