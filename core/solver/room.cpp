#include "core/solver/room.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/memory.hpp"
#include "core/model/flowsheet/tangent.hpp"

namespace gibbsflow {
namespace {

// Counted in numbers held, and on the low side of what solves of long rows of tanks take.
constexpr double copiesOfStreams = 2;    // the solver's and the solution's
constexpr double blocksPerJunction = 3;  // its rows and their factors; each tear has one more
constexpr double vectorsPerTank = 32;
constexpr double shareOfTables = 0.5;  // for a unit's own Jacobian, and its models on coarser grids

std::size_t junctionsOf(const Network& network, const Part& part) {
  std::vector<std::size_t> tears = part.tears;
  std::ranges::sort(tears);
  return std::ranges::count_if(part.units, [&](std::size_t unit) {
    return std::ranges::any_of(network.units[unit].inlets,
                               [&](std::size_t stream) { return std::ranges::binary_search(tears, stream); });
  });
}

double workOfUnits(const Part& part, const Models& models, double cells) {
  const std::vector<std::size_t> sample = spreadSample(part.units.size());
  double numbers = 0;
  for (const std::size_t index : sample) {
    const Unit& model = *models[part.units[index]];
    if (!model.growsSolids()) continue;
    numbers += vectorsPerTank * cells;
    for (const SizeFunction& table : model.sizeFunctions()) {
      numbers += shareOfTables * static_cast<double>(table.values.size());
    }
  }
  return numbers * static_cast<double>(part.units.size()) / static_cast<double>(sample.size());
}

}  // namespace

void checkRoomToSolve(const Network& network, std::span<const Part> parts, const Models& models, bool linearised) {
  if (models.empty()) return;
  const auto cells = static_cast<double>(models.front()->grid().cellCount());
  const double block = (tangent::firstCell + cells) * (tangent::firstCell + cells);
  double lasting = copiesOfStreams * cells * static_cast<double>(network.streamNames.size());
  std::size_t tears = 0;
  for (const Part& part : parts) {
    tears += part.tears.size();
    if (!linearised || part.tears.empty()) continue;
    lasting += block * (static_cast<double>(part.tears.size()) +
                        blocksPerJunction * static_cast<double>(junctionsOf(network, part)));
  }
  const double mostOfUnits = tears == 0 ? 0 : static_cast<double>(models.size()) * (block + vectorsPerTank * cells);
  const auto shortfall = memoryShortfall(sizeof(double) * (lasting + mostOfUnits), [&] {
    double largestLoop = 0;
    for (const Part& part : parts) {
      if (!part.tears.empty()) largestLoop = std::max(largestLoop, workOfUnits(part, models, cells));
    }
    return sizeof(double) * (lasting + largestLoop);
  });
  if (!shortfall) return;
  throw InputError("size_grid.refine",
                   fmt::format("solving {} streams, {} of them recycles, on {} size cells {}: lower size_grid.refine, "
                               "or split the project",
                               network.streamNames.size(), tears, cells, *shortfall));
}

}  // namespace gibbsflow
