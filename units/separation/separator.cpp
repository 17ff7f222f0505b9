#include "units/separation/separator.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/numerics/vector_kernels.hpp"
#include "core/model/flowsheet/tangent.hpp"

namespace gibbsflow {
namespace {

/// y = kept · y′ + bypassed, and 1 − y = kept · (1 − y′) + lost.
struct Shares {
  explicit Shares(const Split& split)
      : liquor(split.liquor),
        kept((1 - split.loss) * (1 - split.bypass)),
        bypassed((1 - split.loss) * split.bypass),
        lost(split.loss) {}

  double ofSolids(const SeparatorFeed& feed) const {
    return bypassed + (feed.solids > 0 ? kept * feed.classified / feed.solids : 0);
  }

  double liquor;
  double kept;
  double bypassed;
  double lost;
};

}  // namespace

const Result solidsRecovery{"solids_recovery", &dim::fraction, "Share of the solids that goes to the coarse side"};

SeparatorFeed describeFeed(const Stream& stream, const Partition& partition) {
  const double gibbsiteFlow = stream.gibbsiteFlow();
  const double solids = gibbsiteFlow + stream.boundSoda;
  return {stream.temperature, stream.liquor, solids,
          gibbsiteFlow > 0 ? dot(stream.cells, partition.coarse) * (solids / gibbsiteFlow) : 0};
}

void divide(const Stream& stream, const Partition& partition, const Split& split, Stream& fine, Stream& coarse) {
  const Shares shares(split);
  fine.temperature = coarse.temperature = stream.temperature;
  coarse.liquor = stream.liquor.scaled(shares.liquor);
  fine.liquor = stream.liquor.scaled(1 - shares.liquor);
  for (std::size_t i = 0; i < stream.cells.size(); ++i) {
    coarse.cells[i] = stream.cells[i] * (shares.kept * partition.coarse[i] + shares.bypassed);
    fine.cells[i] = stream.cells[i] * (shares.kept * partition.fine[i] + shares.lost);
  }
  const double sodaPerGibbsite =
      stream.boundSoda != 0 && stream.gibbsiteFlow() > 0 ? stream.boundSoda / stream.gibbsiteFlow() : 0;
  coarse.boundSoda = sodaPerGibbsite * coarse.gibbsiteFlow();
  fine.boundSoda = sodaPerGibbsite * fine.gibbsiteFlow();
}

void Separator::run(const Inlet& inlet, std::span<Stream> outlets) const {
  divide(inlet.stream, partition, split(describeFeed(inlet.stream, partition)), outlets[0], outlets[1]);
}

// Each size is divided on its own, so only the few shares need finite differences.
std::vector<Matrix> Separator::linearise(const Inlet& inlet, std::span<const Stream> /*outlets*/,
                                         const Matrix& change) const {
  const Stream& stream = inlet.stream;
  const std::size_t columns = change.columns();
  const SeparatorFeed feed = describeFeed(stream, partition);
  const Shares shares(split(feed));
  const double gibbsiteFlow = feed.solids - stream.boundSoda;
  const double coarseGibbsite = dot(stream.cells, partition.coarse);
  const std::vector<double> gibbsiteChange = tangent::sumOfCells(change);
  std::vector<double> coarseChange(columns);
  addRows(coarseChange, partition.coarse, change, tangent::firstCell);

  enum Row : std::size_t { liquor, kept, bypassed, solids, count };
  Matrix moves(count, columns);
  const std::vector<double> steps = tangent::differenceSteps(inlet, grid(), change);
  for (std::size_t column = 0; column < columns; ++column) {
    const double step = steps[column];
    if (step == 0) continue;
    SeparatorFeed moved = feed;
    for (std::size_t c = 0; c < componentCount; ++c) moved.liquor.flows[c] += step * change(c, column);
    moved.temperature += step * change(tangent::temperature, column);
    moved.solids += step * (gibbsiteChange[column] + change(tangent::boundSoda, column));
    const double movedGibbsite = gibbsiteFlow + step * gibbsiteChange[column];
    if (movedGibbsite > 0)
      moved.classified = (coarseGibbsite + step * coarseChange[column]) * (moved.solids / movedGibbsite);
    const Shares now(split(moved));
    moves(liquor, column) = (now.liquor - shares.liquor) / step;
    moves(kept, column) = (now.kept - shares.kept) / step;
    moves(bypassed, column) = (now.bypassed - shares.bypassed) / step;
    moves(solids, column) = (now.ofSolids(moved) - shares.ofSolids(feed)) / step;
  }

  std::vector<Matrix> responses(2, change);
  const auto divideRow = [&](std::size_t row, double toCoarse, double toFine,
                             const std::array<double, count>& weights) {
    scale(responses[0].row(row), toFine);
    scale(responses[1].row(row), toCoarse);
    addRows(responses[0].row(row), weights, moves, 0, -1);
    addRows(responses[1].row(row), weights, moves, 0);
  };
  for (std::size_t c = 0; c < componentCount; ++c)
    divideRow(c, shares.liquor, 1 - shares.liquor, {stream.liquor.flows[c], 0, 0, 0});
  divideRow(tangent::boundSoda, shares.ofSolids(feed), 1 - shares.ofSolids(feed), {0, 0, 0, stream.boundSoda});
  for (std::size_t i = 0; i < stream.cells.size(); ++i) {
    divideRow(tangent::firstCell + i, shares.kept * partition.coarse[i] + shares.bypassed,
              shares.kept * partition.fine[i] + shares.lost,
              {0, stream.cells[i] * partition.coarse[i], stream.cells[i], 0});
  }
  return responses;
}

std::vector<SizeFunction> Separator::sizeFunctions() const {
  if (std::all_of(partition.fine.begin(), partition.fine.end(), [](double share) { return share == 0; })) return {};
  return {{"Partition to coarse", partition.coarse}};
}

double liquorShareFor(const SeparatorFeed& feed, double solids, double solidsFraction) {
  const double needed = solids * (1 - solidsFraction) / solidsFraction;
  if (!(needed > 0)) return 0;
  return needed < feed.liquor.mass() ? needed / feed.liquor.mass() : 1;
}

void warnIfTooThick(const SeparatorFeed& feed, const Split& split, std::string_view key, UnitReport& report) {
  if (split.liquor < 1 || feed.solids == 0) return;
  report.warn(
      fmt::format("its feed has {:.4g} % solids, which is already too thick for {}, so none of the liquor is taken off",
                  100 * feed.solids / (feed.solids + feed.liquor.mass()), key));
}

void reportRecovery(const Inlet& inlet, const Stream& coarse, UnitReport& report) {
  if (inlet.stream.solids() > 0) report.set(solidsRecovery, coarse.solids() / inlet.stream.solids());
}

}  // namespace gibbsflow
