#include "core/import/sizes/wrapped.hpp"

#include <algorithm>

namespace gibbsflow::sizes {
namespace {

void append(std::vector<Spot>& spots, const std::vector<Spot>& more, std::size_t dropped) {
  const Spot before = spots[spots.size() - 2];
  spots.resize(spots.size() - 2 - dropped);
  spots.insert(spots.end(), more.begin(), more.end());
  spots[spots.size() - 2] = before;
}

/// Adds the next part of a wrapped table, if that is what `next` is.
bool extend(Block& block, const Block& next) {
  const Spot last = block.spots[block.labels.size() - 1];
  const bool beside = next.spots[0].step == block.spots[0].step && next.spots[0].lane > last.lane + block.series.size();
  const bool under = next.spots[0].lane == block.spots[0].lane && next.spots[0].step > last.step;
  if (block.folded || next.folded || block.rising != next.rising || block.series.size() != next.series.size() ||
      !(beside || under) || !continues(block.labels, next.labels, block.rising)) {
    return false;
  }
  if (next.heading != block.heading && !(under && !next.words.size && !next.words.unit)) return false;
  if (under && amountIn(block.cell(block.series[0].spots.back()))) return false;  // a faulty size lies between
  const std::size_t repeated = block.labels.back().value == next.labels.front().value ? 1 : 0;
  for (std::size_t i = 0; i < block.series.size(); ++i) {
    std::vector<Spot> more = next.series[i].spots;
    if (repeated == 1 && block.cell(more[0]).empty()) more[0] = block.series[i].spots[block.labels.size() - 1];
    append(block.series[i].spots, more, repeated);
  }
  append(block.spots, next.spots, repeated);
  block.labels.resize(block.labels.size() - repeated);
  block.labels.insert(block.labels.end(), next.labels.begin(), next.labels.end());
  return true;
}

/// The last part of a wrapped table may be too short to be a run of its own.
void addShortEnd(Block& block, std::size_t partWidth) {
  const Spot start{block.spots[block.labels.size() - 1].lane + partWidth, block.spots[0].step};
  Block end = block;
  end.labels.clear();
  for (Spot spot = start; block.cell(spot).number; ++spot.step) end.labels.push_back({*block.cell(spot).number});
  if (end.labels.empty() || end.labels.size() >= fewestSizes) return;
  const auto spotsIn = [&](std::size_t lane) {
    std::vector<Spot> spots;
    for (std::size_t i = 0; i < end.labels.size() + 2; ++i)
      spots.push_back({lane, start.step + std::min(i, end.labels.size())});
    return spots;
  };
  end.spots = spotsIn(start.lane);
  for (Series& series : end.series) series.spots = spotsIn(series.spots[block.labels.size() - 1].lane + partWidth);
  extend(block, end);
}

}  // namespace

bool continues(const std::vector<SizeLabel>& first, const std::vector<SizeLabel>& second, bool rising) {
  return couldFollow(first.back().value, second.front().value, rising) && first.back().unit == second.front().unit;
}

std::vector<Block> joinWrapped(std::map<std::size_t, Block> parts) {
  constexpr std::size_t lookBack = 30;
  std::vector<Block> blocks;
  for (auto& entry : parts) {
    Block& part = entry.second;
    const auto oldest = blocks.rbegin() + std::min(blocks.size(), lookBack);
    if (std::none_of(blocks.rbegin(), oldest, [&](Block& block) { return extend(block, part); })) {
      blocks.push_back(std::move(part));
    }
  }
  for (Block& block : blocks) {
    const std::size_t first = block.spots[0].lane;
    const auto second =
        std::find_if(block.spots.begin(), block.spots.end(), [&](Spot spot) { return spot.lane != first; });
    if (second != block.spots.end()) addShortEnd(block, second->lane - first);
  }
  return blocks;
}

}  // namespace gibbsflow::sizes
