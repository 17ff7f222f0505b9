#include "core/import/sizes/block.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "core/base/text/folding.hpp"
#include "core/import/sizes/headings.hpp"

namespace gibbsflow::sizes {
namespace {

constexpr std::size_t nowhere = static_cast<std::size_t>(-1) / 2;  // a step or a lane whose cells are all empty
constexpr std::size_t headingCost = 40;                            // in cells read

/// Whether a run of sizes takes up where another ended, perhaps repeating its last edge.
bool continues(const std::vector<SizeLabel>& first, const std::vector<SizeLabel>& second, bool rising) {
  const double ratio = rising ? second.front().value / first.back().value : first.back().value / second.front().value;
  return ratio >= 1 && ratio < 2.6 && first.back().unit == second.front().unit;
}

class BlockBuilder {
 public:
  BlockBuilder(const Run& run, std::size_t& work) : run_(run), headings_(run), work_(work) {}

  /// `beside` holds the runs of the same view that start at the same step, in the order of their lanes.
  std::optional<Block> build(const std::vector<const Run*>& beside) {
    work_ += headingCost;
    block_ = {run_.view, headings_.ofSizes()};
    block_.words = wordsOf(block_.heading);
    const Words& words = block_.words;
    const bool namesSizes = words.size || words.unit || (words.sieve && !words.percent && !words.massUnit);
    if (words.statistic || (words.percent && !words.unit) ||
        ((words.namesValues() || words.unrelated) && !namesSizes)) {
      return std::nullopt;
    }
    block_.labels = run_.labels;
    block_.rising = run_.rising;
    block_.spots = spotsIn(run_.lane, 0);
    if (run_.stride > 1) {
      addInterleavedSeries();
    } else if (!addSeriesAfterSizes()) {
      takeOtherEdge();
      addSeriesBeside(beside);
    }
    if (block_.series.empty()) return std::nullopt;
    if (block_.title.empty()) block_.title = headings_.title();
    return std::move(block_);
  }

 private:
  std::vector<Spot> spotsIn(std::size_t lane, std::size_t shift) const {
    std::vector<Spot> spots;
    for (const std::size_t step : run_.steps) spots.push_back({lane, step + shift});
    const bool ends = run_.stride == 1 && shift == 0;
    spots.push_back({lane, ends && run_.steps.front() > 0 ? run_.steps.front() - 1 : nowhere});
    spots.push_back({lane, ends ? run_.steps.back() + 1 : nowhere});
    return spots;
  }

  std::size_t amountsAt(const std::vector<Spot>& spots) const {
    work_ += spots.size();
    return std::count_if(spots.begin(), spots.end() - 2,
                         [&](Spot spot) { return amountIn(block_.cell(spot)).has_value(); });
  }

  void add(std::vector<std::string> heading, std::string name, std::vector<Spot> spots) {
    work_ += headingCost;
    // Units may stand in the cells, and "% passing 45 µm" speaks for the values under it.
    std::string text = joined(heading);
    for (const TableCell* cell : {&block_.cell(spots[1]), &block_.cell(block_.spots[1])}) {
      if (!cell->number && cell->text.size() < 60) {
        std::copy_if(cell->text.begin(), cell->text.end(), std::back_inserter(text += ' '),
                     [](char c) { return !isAsciiDigit(c) && c != '+'; });
      }
    }
    Words words = wordsOf(text);
    const Words own = wordsOf(joined(heading));
    words.unit = own.unit;
    words.size = own.size;
    words.numbered = own.numbered;
    words.statistic = own.statistic && !run_.view.across;
    block_.series.push_back({std::move(heading), std::move(name), words, std::move(spots)});
  }

  void addInterleavedSeries() {
    block_.folded = true;
    block_.title = headings_.sampleName(run_.lane);
    for (std::size_t offset = 1; offset < run_.stride; ++offset) {
      add({headings_.ofInterleaved(offset)}, "", spotsIn(run_.lane, offset));
    }
  }

  /// A record that lists all its sizes and then all its values.
  bool addSeriesAfterSizes() {
    const std::size_t count = run_.steps.size();
    if (!run_.view.across || count < 8 || run_.steps.back() - run_.steps.front() != count - 1) return false;
    const std::size_t gap = run_.view.at(run_.lane, run_.steps.back() + 1).empty() ? 1 : 0;
    std::vector<Spot> spots = spotsIn(run_.lane, count + gap);
    if (amountsAt(spots) + 1 < count) return false;
    const TableCell& above = run_.view.at(0, spots.front().step);
    block_.folded = true;
    block_.title = headings_.sampleName(run_.lane);
    block_.spots[block_.before()].step = block_.spots[block_.after()].step = nowhere;
    add({run_.lane > 0 && !above.number ? abridged(above.text) : ""}, "", std::move(spots));
    return true;
  }

  /// Where a lane nearby holds the same sizes one step on, the two are the edges of classes.
  void takeOtherEdge() {
    const std::size_t count = run_.steps.size();
    for (const int distance : {1, -1, 2, -2}) {
      const std::size_t lane = run_.lane + distance;
      if (lane > nowhere) continue;
      const auto other = [&](std::size_t i) { return run_.view.at(lane, run_.steps[i]).number; };
      // A cell that is no number can be done without, since each edge is written twice.
      const std::size_t forgiven = count >= 5 ? 1 : 0;
      std::size_t slipsAhead = 0;
      std::size_t slipsBehind = 0;
      for (std::size_t i = 0; i + 1 < count && std::min(slipsAhead, slipsBehind) <= forgiven; ++i) {
        slipsAhead += other(i) ? 2 * (other(i) != run_.labels[i + 1].value) : 1;
        slipsBehind += other(i + 1) ? 2 * (other(i + 1) != run_.labels[i].value) : 1;
      }
      if (std::min(slipsAhead, slipsBehind) > forgiven) continue;
      const bool ahead = slipsAhead < slipsBehind;
      const double open = ahead == run_.rising ? HUGE_VAL : 0;
      for (std::size_t i = 0; i < count; ++i) {
        const std::size_t next = ahead ? i + 1 : i - 1;
        block_.labels[i].otherEnd = next < count ? run_.labels[next].value : other(i).value_or(open);
      }
      otherEdge_ = lane;
      block_.heading = joined(std::vector{block_.heading, joined(headings_.of(lane))}, " | ");
      block_.words = wordsOf(block_.heading);
      return;
    }
  }

  bool headsSizesToo(std::size_t lane) const {
    work_ += 4;
    if (lane + 1 >= run_.lane && lane <= run_.lane + 1) return false;
    const std::vector<std::string> its = headings_.of(lane);
    return !own_.empty() && !its.empty() && own_.back() == its.back() && !wordsOf(its.back()).namesValues();
  }

  /// Whether another run is the sizes of a table of its own, or of this one's next part.
  bool isAnotherTable(const Run& other) const {
    if (other.lane == run_.lane || other.lane == otherEdge_ || other.rising != run_.rising) return false;
    if (headsSizesToo(other.lane)) return true;
    const bool adjacent = other.lane + 1 == run_.lane || run_.lane + 1 == other.lane;
    if (adjacent || !own_.empty() || !headings_.of(other.lane).empty()) return false;
    const bool same = other.labels[1].value == run_.labels[1].value && other.labels[2].value == run_.labels[2].value;
    return same || (other.lane > run_.lane ? continues(run_.labels, other.labels, run_.rising)
                                           : continues(other.labels, run_.labels, run_.rising));
  }

  void addSeriesBeside(const std::vector<const Run*>& beside) {
    const std::vector<TableRow>& rows = run_.view.table->rows;
    const auto widthOf = [&](std::size_t row) { return row < rows.size() ? rows[row].cells.size() : 0; };
    std::size_t end = run_.view.across ? rows.size() : 0;
    for (const std::size_t step : run_.steps) {
      if (!run_.view.across) end = std::max({end, widthOf(step), widthOf(step + 1)});
    }
    bool alone = true;
    for (const Run* other : beside) {
      if (other->lane >= end) break;
      if (!isAnotherTable(*other)) continue;
      alone = false;
      if (other->lane > run_.lane) end = other->lane;
    }
    for (std::size_t lane = run_.lane + 1; lane < end && !headsSizesToo(lane); ++lane) addLane(lane);
    const bool found = !block_.series.empty();
    // What stands before the sizes is theirs only as far as an empty lane.
    const std::size_t reach = found || run_.view.across ? 8 : run_.lane;
    std::size_t first = run_.lane;
    while (first > 0 && run_.lane - first < reach && !(found && isEmpty(first - 1))) --first;
    for (std::size_t lane = first; alone && lane < run_.lane; ++lane) {
      if (!takeTitle(lane) && (!found || wordsOf(joined(headings_.of(lane))).namesValues())) addLane(lane);
    }
  }

  bool isEmpty(std::size_t lane) const {
    return std::all_of(run_.steps.begin(), run_.steps.end(),
                       [&](std::size_t step) { return run_.view.at(lane, step).empty(); });
  }

  /// A lane with one entry throughout, or only in its first cell, names the sample.
  bool takeTitle(std::size_t lane) {
    const std::string& first = run_.view.at(lane, run_.steps.front()).text;
    const bool constant = std::all_of(run_.steps.begin(), run_.steps.end(), [&](std::size_t step) {
      return run_.view.at(lane, step).empty() || run_.view.at(lane, step).text == first;
    });
    if (!constant || first.empty() || run_.view.across) return false;
    const auto differs = [&](std::size_t step) {
      return !run_.view.at(lane, step).empty() && run_.view.at(lane, step).text != first;
    };
    const bool changes = differs(run_.steps.back() + 1);
    if (block_.title.empty() || wordsOf(joined(headings_.of(lane))).sample) block_.title = abridged(first);
    block_.repeatsAfter = block_.repeatsAfter || changes;
    block_.repeatsBefore = block_.repeatsBefore || run_.view.at(lane, run_.steps.front() - 1).text != first;
    return true;
  }

  void addLane(std::size_t lane) {
    if (lane == otherEdge_) return;
    std::vector<Spot> spots = spotsIn(lane, 0);
    std::size_t count = amountsAt(spots);
    if (count == 0 && run_.steps[1] == run_.steps[0] + 2) {  // each value stands between its two edges
      spots = spotsIn(lane, 1);
      count = amountsAt(spots);
    }
    const auto filled =
        std::count_if(spots.begin(), spots.end() - 2, [&](Spot spot) { return block_.cell(spot).text.size() > 1; });
    if (count >= 2 && 2 * count >= static_cast<std::size_t>(filled)) {
      add(headings_.of(lane), headings_.sampleName(lane), std::move(spots));
    }
  }

  const Run& run_;
  const Headings headings_;
  const std::vector<std::string> own_ = headings_.of(run_.lane);
  std::size_t& work_;
  Block block_;
  std::size_t otherEdge_ = nowhere;
};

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
  if (end.labels.empty() || end.labels.size() > 2) return;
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

std::vector<Block> joinWrapped(std::map<std::size_t, Block>& parts) {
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

}  // namespace

std::optional<double> amountIn(const TableCell& cell) {
  if (cell.number || cell.empty() || cell.text.size() > 40) return cell.number;
  std::string_view rest = cell.text;
  const std::optional<double> number = takeWrittenNumber(rest, cell.mark);
  rest = stripSpaces(rest);
  return rest == "%" || rest == "g" || rest == "wt%" ? number : std::nullopt;
}

std::vector<Block> findBlocks(View view) {
  const std::vector<Run> runs = findRuns(view);
  std::map<std::size_t, std::vector<const Run*>> byStart;
  for (const Run& run : runs) byStart[run.steps.front()].push_back(&run);
  std::vector<std::size_t> order(runs.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return runs[a].steps.size() > runs[b].steps.size(); });

  std::size_t cells = 0;
  for (const TableRow& row : view.table->rows) cells += row.cells.size();
  const std::size_t budget = std::min<std::size_t>(200 * cells, 500'000) + 2 * cells;
  std::size_t work = 0;
  std::map<std::size_t, Block> built;
  for (const std::size_t index : order) {
    if (work > budget) break;
    if (auto block = BlockBuilder(runs[index], work).build(byStart[runs[index].steps.front()]))
      built[index] = std::move(*block);
  }
  for (auto& [index, block] : built) {
    const auto shares = [&](std::size_t a, std::size_t b) {
      return b < runs.size() && a < b && runs[a].lane == runs[b].lane && runs[a].headingEnd == runs[b].headingEnd &&
             runs[a].labels[0].value == runs[b].labels[0].value;
    };
    block.repeatsBefore = block.repeatsBefore || shares(index - 1, index);
    block.repeatsAfter = block.repeatsAfter || shares(index, index + 1);
  }
  return joinWrapped(built);
}

}  // namespace gibbsflow::sizes
