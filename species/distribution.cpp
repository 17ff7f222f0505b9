#include "species/distribution.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gibbsflow {

PassingCurve::PassingCurve(const SizeGrid& grid, std::span<const double> cells)
    : min_(grid.min()), cellsPerDoubling_(3.0 * grid.refine()) {
  const double total = std::accumulate(cells.begin(), cells.end(), 0.0);
  if (!(total > 0)) return;
  const std::size_t n = cells.size();
  cumulative_.assign(n + 1, 0);
  std::partial_sum(cells.begin(), cells.end(), cumulative_.begin() + 1);
  for (double& share : cumulative_) share /= total;

  slopes_.assign(n + 1, 0);
  slopes_.front() = cells.front() / total;
  slopes_.back() = cells.back() / total;
  for (std::size_t edge = 1; edge < n; ++edge) {
    const double inner = cells[edge - 1] + cells[edge];
    const double outer = edge >= 2 && edge + 1 < n ? cells[edge - 2] + cells[edge + 1] : inner;
    // Fourth-order density at the edge, held to what keeps the cubic rising (Hyman's limit).
    const double limit = 3 * std::max(0.0, std::min(cells[edge - 1], cells[edge]));
    slopes_[edge] = std::clamp((7 * inner - outer) / 12, 0.0, limit) / total;
  }
}

double PassingCurve::inCell(std::size_t cell, double position) const {
  const double t = position;
  const double rise = cumulative_[cell + 1] - cumulative_[cell];
  return cumulative_[cell] + rise * t * t * (3 - 2 * t) +
         t * (1 - t) * (slopes_[cell] * (1 - t) - slopes_[cell + 1] * t);
}

std::optional<double> PassingCurve::passing(double size) const {
  if (cumulative_.empty()) return std::nullopt;
  if (!(size > min_)) return 0.0;
  const double position = cellsPerDoubling_ * std::log2(size / min_);
  if (position >= static_cast<double>(cumulative_.size() - 1)) return 1.0;
  const double cell = std::floor(position);
  return std::clamp(inCell(static_cast<std::size_t>(cell), position - cell), 0.0, 1.0);
}

std::optional<double> PassingCurve::percentile(double share) const {
  if (cumulative_.empty()) return std::nullopt;
  const auto reached = std::find_if(cumulative_.begin() + 1, cumulative_.end() - 1,
                                    [&](double passed) { return passed >= share && passed > 0; });
  const std::size_t cell = reached - cumulative_.begin() - 1;
  double low = 0;
  double high = 1;
  for (int halving = 0; halving < 50; ++halving) {
    const double middle = (low + high) / 2;
    (inCell(cell, middle) < share ? low : high) = middle;
  }
  return min_ * std::exp2((static_cast<double>(cell) + low) / cellsPerDoubling_);
}

CellShares cutIntoCells(const SizeGrid& grid, const std::function<double(double)>& passing) {
  CellShares result{{}, passing(grid.min()), 1 - passing(grid.max())};
  double passed = 0;
  for (std::size_t i = 1; i <= grid.cellCount(); ++i) {
    const double next = i == grid.cellCount() ? 1 : std::clamp(passing(grid.edges()[i]), passed, 1.0);
    result.shares.push_back(next - passed);
    passed = next;
  }
  return result;
}

std::vector<double> regrid(const SizeGrid& from, std::span<const double> cells, const SizeGrid& to) {
  if (from == to) return {cells.begin(), cells.end()};
  const double total = std::accumulate(cells.begin(), cells.end(), 0.0);
  if (!(total > 0)) return std::vector<double>(to.cellCount());
  const PassingCurve curve(from, cells);
  std::vector<double> result = cutIntoCells(to, [&](double size) { return *curve.passing(size); }).shares;
  for (double& cell : result) cell *= total;
  return result;
}

double particleCount(const SizeGrid& grid, std::span<const double> cells) {
  double count = 0;
  for (std::size_t i = 0; i < cells.size(); ++i) count += cells[i] / grid.particleMasses()[i];
  return count;
}

double surfaceArea(const SizeGrid& grid, std::span<const double> cells) {
  double area = 0;
  for (std::size_t i = 0; i < cells.size(); ++i) area += cells[i] * grid.particleAreas()[i] / grid.particleMasses()[i];
  return area;
}

}  // namespace gibbsflow
