#include "core/import/sizes/block.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/base/text/folding.hpp"
#include "core/import/cell_words.hpp"
#include "core/import/sizes/basis.hpp"
#include "core/import/sizes/headings.hpp"
#include "core/import/sizes/wrapped.hpp"
#include "core/model/sizes/sieve_series.hpp"

namespace gibbsflow::sizes {
namespace {

constexpr std::size_t nowhere = static_cast<std::size_t>(-1) / 2;  // a step or a lane whose cells are all empty
constexpr std::size_t headingCost = 40;                            // in cells read
constexpr std::size_t longestValue = 40;                           // bytes
constexpr std::size_t mostLanesBefore = 8;

/// Whether the sizes and their values could share the row.
bool mayBeFolded(const Run& run) {
  const std::size_t count = run.steps.size();
  return run.stride > 1 ||
         (run.view.across && count >= fewestFoldedSizes && run.steps.back() - run.steps.front() == count - 1 &&
          run.view.table->rows[run.lane].cells.size() >= run.steps.back() + count);
}

/// Whether a run starts again with the same size under the same heading, for the next sample.
bool repeats(const std::vector<Run>& runs, std::size_t earlier, std::size_t later) {
  return later < runs.size() && earlier < later && runs[earlier].lane == runs[later].lane &&
         runs[earlier].headingEnd == runs[later].headingEnd &&
         runs[earlier].labels[0].value == runs[later].labels[0].value;
}

/// Among samples with names, "Oversize" and "Day" are names too.
void takeBareWordsForNames(std::vector<Series>& all, const std::vector<bool>& bare) {
  const auto onlyNamed = [](const Series& series) {
    return !series.sample.empty() && !series.words.namesValues() && !series.words.unit;
  };
  if (std::ranges::none_of(all, onlyNamed)) return;
  for (std::size_t i = 0; i < all.size(); ++i) {
    Words& words = all[i].words;
    const bool ambiguous = words.passing || words.retained || words.unrelated || words.statistic;
    if (!bare[i] || !ambiguous || words.cumulative || words.amount || words.unit) continue;
    words = {};
    all[i].sample = foldText(joined(all[i].heading));
  }
}

class BlockBuilder {
 public:
  BlockBuilder(const Run& run, const StatedBases& bases, std::size_t& work)
      : run_(run), headings_(run), bases_(bases), work_(work) {}

  /// `beside` holds the runs of the same view that start at the same step, in the order of their lanes. Without it,
  /// only values in the run's own row are looked for.
  std::optional<Block> build(const std::vector<const Run*>* beside) {
    work_ += headingCost;
    block_ = {run_.view, headings_.ofSizes()};
    block_.words = wordsOf(block_.heading);
    if (isHeadedAsValues()) return std::nullopt;
    block_.labels = run_.labels;
    block_.rising = run_.rising;
    block_.spots = spotsIn(run_.lane, 0);
    if (run_.stride > 1) {
      addInterleavedSeries();
    } else if (!addSeriesAfterSizes() && beside != nullptr) {
      takeOtherEdge();
      addSeriesBeside(*beside);
    }
    if (block_.series.empty()) return std::nullopt;
    takeBareWordsForNames(block_.series, bare_);
    nameSeriesHeadedAlike();
    takeStatedBases();
    if (block_.title.empty()) block_.title = headings_.title();
    return std::move(block_);
  }

 private:
  bool isHeadedAsValues() const {
    const Words& words = block_.words;
    const bool namesSizes = words.size || words.unit || (words.sieve && !words.percent && !words.massUnit);
    // A column under "+150 µm", beside one under "+106 µm".
    const auto headedBySize = [&](std::size_t lane) {
      const std::vector<std::string> heading = headings_.of(lane);
      return !heading.empty() && sizeLabelOf({heading.back(), {}, DecimalMark::point});
    };
    const bool underOneSize =
        !run_.view.across && headedBySize(run_.lane) && (headedBySize(run_.lane + 1) || headedBySize(run_.lane - 1));
    return words.statistic || (words.percent && !words.unit) || underOneSize ||
           ((words.namesValues() || words.unrelated) && !namesSizes);
  }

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

  void add(std::vector<std::string> heading, const Description& description, std::string name,
           std::vector<Spot> spots) {
    work_ += headingCost;
    Words words = wordsOf(description.text);
    // Units may stand in the cells, and "% passing 45 µm" speaks for the values under it.
    for (const TableCell* cell : {&block_.cell(spots[1]), &block_.cell(block_.spots[1])}) {
      if (cell->number || cell->empty()) continue;
      const Words more = wordsOf(cell->text);
      for (bool Words::*flag : {&Words::percent, &Words::massUnit, &Words::cumulative}) {
        words.*flag = words.*flag || more.*flag;
      }
      words.retained = words.retained || (more.retained && !more.coarser);
    }
    words.statistic = words.statistic && !run_.view.across;
    std::string sample = heading.empty() ? name : description.name;
    bare_.push_back(!description.explicitly && description.name.empty() && heading.size() == 1);
    block_.series.push_back({std::move(heading), std::move(name), words, std::move(spots), std::move(sample)});
  }

  void nameSeriesHeadedAlike() {
    std::vector<Series>& all = block_.series;
    const auto alike = [&](const Series& series) { return series.heading == all.front().heading; };
    if (run_.view.across || all.size() < 2 || !std::ranges::all_of(all, alike)) return;
    const std::optional<std::size_t> row = headings_.rowOfNames(all.front().spots[0].lane, all.back().spots[0].lane);
    if (!row) return;
    for (Series& series : all) series.sample = series.name = abridged(run_.view.at(series.spots[0].lane, *row).text);
  }

  void takeStatedBases() {
    for (Series& series : block_.series) {
      const Words* stated = bases_.of(run_.view, series.spots[0].lane, run_.lane, run_.steps.front());
      if (stated == nullptr || series.words.basis || series.words.byIntensity) continue;
      series.words.basis = stated->basis;
      series.words.byNumber = stated->byNumber;
      series.words.byIntensity = stated->byIntensity;
      series.basisFromElsewhere = true;
    }
  }

  void addInterleavedSeries() {
    block_.folded = true;
    block_.title = headings_.sampleName(run_.lane);
    for (std::size_t offset = 1; offset < run_.stride; ++offset) {
      const std::string heading = headings_.ofInterleaved(offset);
      add({heading}, descriptionIn(heading), "", spotsIn(run_.lane, offset));
    }
  }

  /// A record that lists all its sizes and then all its values.
  bool addSeriesAfterSizes() {
    const std::size_t count = run_.steps.size();
    if (!mayBeFolded(run_)) return false;
    const std::size_t gap = run_.view.at(run_.lane, run_.steps.back() + 1).empty() ? 1 : 0;
    std::vector<Spot> spots = spotsIn(run_.lane, count + gap);
    if (amountsAt(spots) + 1 < count) return false;
    const TableCell& above = run_.view.at(0, spots.front().step);
    block_.folded = true;
    block_.title = headings_.sampleName(run_.lane);
    block_.spots[block_.before()].step = block_.spots[block_.after()].step = nowhere;
    const std::string heading = run_.lane > 0 && !above.number ? abridged(above.text) : "";
    add({heading}, descriptionIn(heading), "", std::move(spots));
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
      constexpr std::size_t fewestToForgive = 5;
      const std::size_t forgiven = count >= fewestToForgive ? 1 : 0;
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
    ++work_;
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
    for (std::size_t lane = run_.lane + 1; lane < end && !headsSizesToo(lane); ++lane) {
      const bool names = !run_.view.across && isSampleKey(joined(headings_.of(lane))) && takeTitle(lane);
      if (!names) addLane(lane);
    }
    const bool found = !block_.series.empty();
    // What stands before the sizes is theirs only as far as an empty lane.
    const std::size_t reach = found || run_.view.across ? mostLanesBefore : run_.lane;
    std::size_t first = run_.lane;
    while (first > 0 && run_.lane - first < reach && !(found && isEmpty(first - 1))) --first;
    for (std::size_t lane = first; alone && lane < run_.lane; ++lane) {
      if (takeTitle(lane)) continue;
      if (!found || wordsOf(headings_.descriptionOf(lane).text).namesValues()) {
        addLane(lane);
      } else if (lane != otherEdge_ && amountsAt(spotsIn(lane, 0)) > 0) {
        block_.oddLanes.push_back(lane);
      }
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
    const auto countOf = [&](auto test) -> std::size_t {
      return std::count_if(spots.begin(), spots.end() - 2, [&](Spot spot) { return test(block_.cell(spot)); });
    };
    const std::size_t words = countOf([](const TableCell& cell) {
      return cell.text.size() > 1 && !amountIn(cell) && !isGap(cell.text) && !isStatusWord(cell.text);
    });
    if (count >= 2 && count >= words) {
      add(headings_.of(lane), headings_.descriptionOf(lane), headings_.sampleName(lane), std::move(spots));
    } else if (count > 0 || countOf([](const TableCell& cell) {
                              return isStatusWord(cell.text) || (cell.text.size() > 1 && isGap(cell.text));
                            }) > 1) {
      block_.oddLanes.push_back(lane);
    }
  }

  const Run& run_;
  const Headings headings_;
  const std::vector<std::string> own_ = headings_.of(run_.lane);
  const StatedBases& bases_;
  std::size_t& work_;
  Block block_;
  std::vector<bool> bare_;  // by series: headed by known words alone, which might yet be a name
  std::size_t otherEdge_ = nowhere;
};

/// How likely a run is to be sizes, before anything beside it has been read.
enum class Prospect { headed, apertures, opensTable, poor, none };

/// Any long column has numbers that happen to be in order, and so have the values under d10, d50 and d90.
bool isOrderedByChance(const Run& run) {
  const View view = run.view;
  if (!view.across) return view.at(run.lane, run.headingEnd - 1).number && view.at(run.lane, run.headingEnd - 2).number;
  const auto namesPercentile = [&](std::size_t lane) { return percentileNamed(view.at(lane, run.steps[1]).text); };
  return !mayBeFolded(run) &&
         (namesPercentile(run.lane - 1) || (view.at(run.lane - 1, run.steps[1]).number && namesPercentile(0)));
}

Prospect prospectOf(const std::vector<Run>& runs, std::size_t index) {
  const Run& run = runs[index];
  if (isOrderedByChance(run)) return Prospect::none;
  const Words words = wordsOf(Headings(run).ofSizes());
  if (words.size || words.sieve || words.unit || run.labels[1].unit) return Prospect::headed;
  const auto isAperture = [](const SizeLabel& label) {
    return label.value == 0 || isStandardAperture(label.value) || isStandardAperture(1000 * label.value);
  };
  if (std::ranges::all_of(run.labels, isAperture)) return Prospect::apertures;
  const bool opens = run.view.across ? !run.view.at(run.lane - 1, run.steps[1]).number
                                     : repeats(runs, index - 1, index) || repeats(runs, index, index + 1);
  return opens ? Prospect::opensTable : Prospect::poor;
}

/// Every row of a cumulative table is a run with all the later rows beside it, so reading them all would take the
/// square of their number. The work allowed is counted in cells read.
class Search {
 public:
  explicit Search(View view) : view_(view), runs_(findRuns(view)), bases_(*view.table) {
    std::size_t cells = 0;
    for (const TableRow& row : view.table->rows) {
      cells += row.cells.size();
      width_ = std::max(width_, row.cells.size());
    }
    likely_.allowed = anyTablesWork + workPerCell * cells;
    poor_.allowed = anyTablesWork + 2 * cells;
    claimed_.resize(view.across ? view.table->rows.size() : 0);
    for (const Run& run : runs_) byStart_[run.steps.front()].push_back(&run);
  }

  std::map<std::size_t, Block> blocks() {
    std::vector<std::pair<Prospect, std::size_t>> order;
    for (std::size_t index = 0; index < runs_.size(); ++index) order.emplace_back(prospectOf(runs_, index), index);
    std::ranges::sort(order);
    for (const auto& [prospect, index] : order) examine(index, prospect);
    for (auto& [index, block] : built_) {
      block.repeatsBefore = block.repeatsBefore || repeats(runs_, index - 1, index);
      block.repeatsAfter = block.repeatsAfter || repeats(runs_, index, index + 1);
      block.searchCutShort = cutShort_;
    }
    return std::move(built_);
  }

 private:
  static constexpr std::size_t anyTablesWork = 500'000;
  static constexpr std::size_t workPerCell = 60;

  struct Budget {
    std::size_t allowed = 0;
    std::size_t spent = 0;
  };

  void examine(std::size_t index, Prospect prospect) {
    if (prospect == Prospect::none) return;
    const Run& run = runs_[index];
    const bool likely = prospect != Prospect::poor && !(view_.across && claimed_[run.lane]);
    Budget& budget = likely ? likely_ : poor_;
    const std::size_t lanes = view_.across ? view_.table->rows.size() - run.lane : width_;
    const std::size_t expected = likely ? 0 : lanes * (run.steps.size() + headingCost);
    const bool affordable = budget.spent + expected <= budget.allowed;
    cutShort_ = cutShort_ || (likely && !affordable);
    if (!affordable && !mayBeFolded(run)) return;
    BlockBuilder builder(run, bases_, budget.spent);
    std::optional<Block> block = builder.build(affordable ? &byStart_[run.steps.front()] : nullptr);
    if (!block) return;
    if (view_.across && !block->folded) {
      for (const Series& series : block->series) claimed_[series.spots[0].lane] = true;
    }
    built_[index] = std::move(*block);
  }

  View view_;
  std::vector<Run> runs_;
  StatedBases bases_;
  std::map<std::size_t, std::vector<const Run*>> byStart_;
  std::vector<bool> claimed_;  // rows that hold the values of a block
  std::size_t width_ = 0;
  Budget likely_;
  Budget poor_;
  bool cutShort_ = false;
  std::map<std::size_t, Block> built_;
};

}  // namespace

std::string whereAndWhat(View view, std::size_t lane, const std::string& heading) {
  return view.nameOf(lane) + (heading.empty() ? "" : " (\"" + abridged(heading) + "\")");
}

std::string quotedHeading(const Series& series, const Block& block) {
  const std::string heading = joined(series.heading);
  return heading.empty() ? block.view.nameOf(series.spots[0].lane) : '"' + heading + '"';
}

std::optional<double> amountIn(const TableCell& cell) {
  if (cell.number || cell.empty() || cell.text.size() > longestValue) return cell.number;
  std::string_view rest = cell.text;
  const std::optional<double> number = takeWrittenNumber(rest, cell.mark);
  rest = stripSpaces(rest);
  return rest == "%" || rest == "g" || rest == "wt%" ? number : std::nullopt;
}

std::vector<Block> findBlocks(View view) {
  return joinWrapped(Search(view).blocks());
}

}  // namespace gibbsflow::sizes
