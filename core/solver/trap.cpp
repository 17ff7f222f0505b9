#include "core/solver/trap.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/numerics/vector_kernels.hpp"
#include "core/solver/iteration.hpp"

namespace gibbsflow {
namespace {

constexpr double tenth = 0.1;

}  // namespace

bool keepsCoarsest(const Loop& loop) {
  const Stream discharge = loop.discharge();
  return std::ranges::any_of(loop.tears(), [&](const Loop::Tear& tear) {
    const std::span<const double> cells = loop.streams()[tear.produced].cells;
    const std::size_t first = firstOfCoarsest(cells, tenth);
    const double leaving = sum(std::span(discharge.cells).subspan(first));
    return sum(cells.subspan(first)) > std::max(mostRecycled * leaving, 1e-12 * loop.feed().mass());
  });
}

std::optional<Finding> findTrap(const Loop& loop, const LoopMemory* memory) {
  if (!(ChangeNorm(loop).size(loop.residual()) < 1 / mostRecycled)) return std::nullopt;
  std::optional<LoopMemory> fresh;
  if (memory == nullptr) {
    Linearisation slope(loop);
    BlockLu factors = slope.factor(leastDamping);
    memory = &fresh.emplace(LoopMemory{"", std::move(slope), std::move(factors)});
  }
  // What gathers if these cells are added in every pass tells how many passes they stay.
  Matrix added = loop.produced();
  std::vector<std::size_t> firstCells;
  for (std::size_t t = 0; t < added.rows(); ++t) {
    firstCells.push_back(firstOfCoarsest(added.row(t).subspan(tangent::firstCell), tenth));
    std::fill_n(added.row(t).begin(), tangent::firstCell + firstCells.back(), 0);
  }
  const Matrix gathered = memory->slope.solve(memory->factors, leastDamping, added);
  for (std::size_t t = 0; t < added.rows(); ++t) {
    const double own = sum(added.row(t));
    if (!(own > 0 && sum(gathered.row(t).subspan(tangent::firstCell)) > mostRecycled * own)) continue;
    return Finding{
        loop.nameOfTear(t),
        fmt::format(
            "solids build up in this recycle, however slowly they reach it: particles near {:.3g} µm find no way out",
            loop.grid().edges()[firstCells[t]])};
  }
  return std::nullopt;
}

}  // namespace gibbsflow
