#include "core/solver/trap.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/numerics/vector_kernels.hpp"
#include "core/solver/iteration.hpp"

namespace gibbsflow {
namespace {

/// The first of the coarsest cells that make up a tenth of the mass.
std::size_t coarsestTenth(std::span<const double> cells) {
  const double tenth = sum(cells) / 10;
  std::size_t first = cells.size() - 1;
  for (double held = cells.back(); first > 0 && held < tenth;) held += cells[--first];
  return first;
}

}  // namespace

bool keepsCoarsest(const Loop& loop) {
  const Stream discharge = loop.discharge();
  return std::ranges::any_of(loop.tears(), [&](const Loop::Tear& tear) {
    const std::span<const double> cells = loop.streams()[tear.produced].cells;
    const std::size_t first = coarsestTenth(cells);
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
  const Matrix produced = loop.produced();
  for (std::size_t t = 0; t < produced.rows(); ++t) {
    const std::size_t cell = coarsestTenth(produced.row(t).subspan(tangent::firstCell));
    // What gathers if these cells are added in every pass tells how many passes they stay.
    Matrix added(produced.rows(), produced.columns());
    addScaled(added.row(t).subspan(tangent::firstCell + cell), 1, produced.row(t).subspan(tangent::firstCell + cell));
    if (!(sum(added.entries()) > 0)) continue;
    const Matrix gathered = memory->slope.solve(memory->factors, leastDamping, added);
    if (!(sum(gathered.row(t).subspan(tangent::firstCell)) > mostRecycled * sum(added.entries()))) continue;
    return Finding{
        loop.nameOfTear(t),
        fmt::format(
            "solids build up in this recycle, however slowly they reach it: particles near {:.3g} µm find no way out",
            loop.grid().edges()[cell])};
  }
  return std::nullopt;
}

}  // namespace gibbsflow
