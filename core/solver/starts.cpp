#include "core/solver/starts.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/numerics/vector_kernels.hpp"
#include "core/model/flowsheet/tangent.hpp"
#include "core/solver/measures.hpp"
#include "species/distribution.hpp"

namespace gibbsflow {

void smoothTail(std::span<double> cells, int refine) {
  constexpr double tailShare = 1e-2;
  constexpr double rounding = 1e-14;
  const double total = sum(cells);
  const std::size_t first = std::max<std::size_t>(firstOfCoarsest(cells, tailShare), 1) - 1;  // this one stays as it is
  std::vector<double> logs;
  for (std::size_t i = first; i < cells.size() && cells[i] > rounding * total; ++i) logs.push_back(std::log(cells[i]));
  if (first + logs.size() == cells.size()) return;  // no tail, but a pile at the top of the grid
  for (int sweep = 0; 4 * sweep < refine * refine; ++sweep) {
    const std::vector<double> old = logs;
    for (std::size_t i = 1; i + 1 < old.size(); ++i) logs[i] = (old[i - 1] + 2 * old[i] + old[i + 1]) / 4;
  }
  for (std::size_t i = 0; i < logs.size(); ++i) cells[first + i] = std::exp(logs[i]);
}

std::vector<double> seedCells(const SizeGrid& grid, double flow, double position) {
  const double d50 = grid.nucleus() * std::pow(std::min(grid.max() / grid.nucleus(), 1e3), position);
  std::vector<double> cells =
      cutIntoCells(grid, [d50](double size) { return std::erfc(-std::log(size / d50) / 0.6) / 2; }).shares;
  scale(cells, flow);
  return cells;
}

Matrix smoothedGuess(const Loop& loop) {
  Matrix guess = loop.guess();
  for (std::size_t t = 0; t < guess.rows(); ++t)
    smoothTail(guess.row(t).subspan(tangent::firstCell), loop.grid().refine());
  return guess;
}

}  // namespace gibbsflow
