#include "units/population/cutoff.hpp"

#include <algorithm>
#include <numeric>

namespace gibbsflow {
namespace {

constexpr double trace = 1e-100;

/// The next of a geometric series, whose ratio is kept from extremes.
double continued(double first, double second) {
  constexpr double leastRatio = 0.02;
  return second * (second + leastRatio * first + trace) / (first + leastRatio * second + trace);
}

/// What joins of a cell's `count`. That is `expected` unless the rest, which is taken to lie over the cutoff, would be
/// negative or more than the cell `above` makes plausible, as with a feed that starts or ends here.
double joiningPart(double expected, double weight, double count, double above) {
  const double scale = (1 - weight) / weight * (above + std::max(1 - 2 * weight, 0.0) * count) + trace;
  const double rest = count - expected;
  if (rest < 0) return count - rest / (1 - rest * (1 / scale + 4 / (count + trace)));
  constexpr double plausible = 2.5;
  const double surplus = std::max(rest - plausible * scale, 0.0);
  return expected + surplus * surplus / (surplus + scale);
}

}  // namespace

Cutoff::Cutoff(const SizeGrid& grid, double size) {
  if (size <= grid.sizes().front()) return;
  joiningCells_ = grid.cellCount();
  if (size >= grid.sizes().back()) return;
  position_ = std::min(3 * grid.refine() * std::log2(size / grid.sizes().front()),
                       static_cast<double>(grid.cellCount()) - 1 - 1e-9);
  const double share = std::max(position_ - std::floor(position_), 1e-12);
  joiningCells_ = static_cast<std::size_t>(position_) + 2;
  weights_ = {1 - (1 - share) * (1 - share) / 2, share * share / 2};
}

double Cutoff::weight(std::size_t cell) const {
  if (cell >= joiningCells_) return 0;
  return cell < firstCutCell() ? 1 : weights_[cell - firstCutCell()];
}

Cutoff::Window Cutoff::windowOf(std::span<const double> counts) const {
  Window window{};
  for (std::size_t k = 0; k < window.size(); ++k) {
    const std::size_t shifted = firstCutCell() + k;
    if (shifted >= 2 && shifted - 2 < counts.size()) window[k] = counts[shifted - 2];
  }
  return window;
}

std::array<double, 2> Cutoff::joiningIn(const Window& counts) const {
  const double lower = joiningPart(weights_[0] * continued(counts[0], counts[1]), weights_[0], counts[2], counts[3]);
  const double expected = weights_[1] * continued(counts[1], lower / weights_[0]);
  return {lower, joiningPart(expected, weights_[1], counts[3], counts[4])};
}

void Cutoff::findJoining(std::span<const double> counts, std::span<double> joining) const {
  std::copy_n(counts.begin(), joining.size(), joining.begin());
  if (!cuts()) return;
  const std::array<double, 2> parts = joiningIn(windowOf(counts));
  for (std::size_t cell = firstCutCell(); cell < joining.size(); ++cell) joining[cell] = parts[cell - firstCutCell()];
}

Cutoff::Slopes Cutoff::slopes(std::span<const double> counts) const {
  if (!cuts()) return {};
  const Window window = windowOf(counts);
  const std::array<double, 2> parts = joiningIn(window);
  const double total = std::accumulate(window.begin(), window.end(), 1e10 * trace);
  Slopes slopes{firstCutCell() - std::min<std::size_t>(firstCutCell(), 2)};
  for (std::size_t cell = slopes.firstCell; cell < std::min(joiningCells_ + 1, counts.size()); ++cell) {
    const double step = 3e-8 * (counts[cell] + 1e-3 * total);
    Window moved = window;
    moved[cell + 2 - firstCutCell()] += step;
    const std::array<double, 2> movedParts = joiningIn(moved);
    slopes.ofCutCells.push_back({(movedParts[0] - parts[0]) / step, (movedParts[1] - parts[1]) / step});
  }
  return slopes;
}

}  // namespace gibbsflow
