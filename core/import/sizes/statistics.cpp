#include "core/import/sizes/statistics.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/base/text/folding.hpp"
#include "core/import/sizes/account.hpp"
#include "core/import/sizes/basis.hpp"
#include "core/import/sizes/headings.hpp"
#include "core/import/sizes/printed.hpp"
#include "core/import/sizes/sample.hpp"
#include "core/import/sizes/unit_rules.hpp"

namespace gibbsflow::sizes {
namespace {

constexpr std::size_t fewestStatistics = 2;

/// A cell that names a percentile, or the share under or over a size.
struct Figure {
  std::size_t step = 0;
  std::string label;
  std::optional<double> percent;  ///< finer than the size that is its value
  SizeLabel size;                 ///< or else the size at which its value holds
  std::optional<SizeUnit> unit;
  TableCell within;  ///< the value in "d50 = 75"
};

/// What the headings over two neighbouring lanes make of the plain numbers in the first.
struct PlainNumbers {
  bool arePercents = false;
  bool areSizes = false;
  bool coarser = false;
  std::optional<SizeUnit> unit;

  PlainNumbers() = default;
  PlainNumbers(const Words& own, const Words& next)
      : arePercents((own.percent || own.passing || own.statistic) && !own.unit && (next.size || next.unit) &&
                    !next.statistic),
        areSizes((own.size || own.sieve || own.unit) && !own.statistic &&
                 (next.passing || next.coarser || (next.cumulative && next.retained))),
        coarser(arePercents ? own.retained : next.retained),
        unit(own.unit) {}
};

std::optional<Figure> statisticIn(const TableCell& cell, const PlainNumbers& plain) {
  const auto [label, within] = splitLabel(cell.text);
  Figure statistic{.label = std::string(stripSpaces(label)), .within = {std::string(within), {}, cell.mark}};
  if (const std::optional<double> percent = amountIn(cell); plain.arePercents && percent > 0 && percent < 100) {
    statistic.percent = plain.coarser ? 100 - *percent : *percent;
    return statistic;
  }
  if (!cell.number) statistic.percent = percentileNamed(statistic.label);
  if (statistic.percent) {
    statistic.unit = wordsOf(label).unit;
    return statistic;
  }
  if (cell.number && !plain.areSizes) return std::nullopt;
  std::optional<SizeLabel> size = sizeLabelOf(within.empty() ? cell : TableCell{statistic.label, {}, cell.mark});
  if (size && plain.areSizes && size->bound == Bound::exact) size->bound = plain.coarser ? Bound::over : Bound::under;
  if (!size || size->otherEnd || size->bound == Bound::exact || size->value == 0) return std::nullopt;
  statistic.size = *size;
  statistic.unit = size->unit || !plain.areSizes ? size->unit : plain.unit;
  return statistic;
}

/// By lane. A label that comes again starts the next group.
std::map<std::size_t, std::vector<std::vector<Figure>>> findStatistics(View view) {
  std::map<std::size_t, std::vector<std::vector<Figure>>> lanes;
  std::map<std::size_t, PlainNumbers> plain;
  std::map<std::size_t, std::set<std::string>> seen;
  for (std::size_t row = 0; row < view.table->rows.size(); ++row) {
    for (std::size_t column = 0; column < view.table->rows[row].cells.size(); ++column) {
      const auto [lane, step] = view.across ? std::pair(row, column) : std::pair(column, row);
      const TableCell& cell = view.at(lane, step);
      const auto heading = plain.find(lane);
      if (cell.empty() || (cell.number && heading == plain.end())) continue;
      std::optional<Figure> statistic = statisticIn(cell, heading != plain.end() ? heading->second : PlainNumbers());
      if (!statistic) {
        if (!cell.number) plain[lane] = {wordsOf(cell.text), wordsOf(view.at(lane + 1, step).text)};
        continue;
      }
      if (!lanes.contains(lane) || seen[lane].contains(statistic->label)) {
        lanes[lane].emplace_back();
        seen[lane].clear();
      }
      seen[lane].insert(statistic->label);
      statistic->step = step;
      lanes[lane].back().push_back(std::move(*statistic));
    }
  }
  return lanes;
}

/// Reads the values that go with one group of labels.
class GroupReader {
 public:
  GroupReader(View view, std::size_t lane, const std::vector<Figure>& group, const SizeOptions& options,
              std::optional<SizeUnit> mentioned, const StatedBases& bases)
      : run_(runOf(view, lane, group)),
        headings_(run_),
        group_(group),
        options_(options),
        mentioned_(mentioned),
        bases_(bases) {}

  /// The labels' own lane has the values that stand within their cells, or right after them in a row.
  std::optional<Entry> read(std::size_t lane) const {
    std::vector<Point> points;
    std::vector<std::string> unread;
    for (const Figure& statistic : group_) {
      const std::optional<Point> point = pointOf(statistic, lane);
      if (point) points.push_back(*point);
      if (!point) unread.push_back(statistic.label);
    }
    if (points.size() < fewestStatistics) return std::nullopt;
    Entry entry{run_.view.table, {nameOf(lane), run_.view.table->sheet}, {}, {}, true};
    try {
      entry.sample = sampleOfPoints(std::move(points), lane);
      if (!unread.empty()) {
        entry.sample->messages.push_back(
            {Severity::warning, "", "left out, for want of a value: " + quotedList(unread), {run_.view.table->file}});
      }
    } catch (const InputError& error) {
      entry.fault = error.messages().front();
    }
    return entry;
  }

 private:
  struct Point {
    const Figure* statistic;
    double size;
    std::optional<SizeUnit> unit;
    double percent;  ///< as written
  };

  static Run runOf(View view, std::size_t lane, const std::vector<Figure>& group) {
    Run run{.view = view, .lane = lane, .headingEnd = group.front().step};
    for (const Figure& statistic : group) run.steps.push_back(statistic.step);
    return run;
  }

  std::optional<Point> pointOf(const Figure& statistic, std::size_t lane) const {
    const View view = run_.view;
    const bool follows =
        lane == run_.lane && statistic.within.empty() && view.across && !amountIn(view.at(lane, statistic.step));
    const std::size_t step = statistic.step + (follows ? 1 : 0);
    TableCell cell = lane == run_.lane && !follows ? statistic.within : view.at(lane, step);
    if (!statistic.percent) {
      if (!cell.number) cell.text += cell.text.ends_with('%') ? "" : "%";
      const std::optional<double> share = amountIn(cell);
      return share ? std::optional(Point{&statistic, std::abs(statistic.size.value), statistic.unit, *share})
                   : std::nullopt;
    }
    const std::optional<SizeLabel> size = sizeLabelOf(cell);
    if (!size || size->otherEnd || size->bound != Bound::exact || !(size->value > 0)) return std::nullopt;
    std::optional<SizeUnit> unit = size->unit ? size->unit : statistic.unit;
    // A unit may have a cell of its own, on either side of the value or over it.
    for (const TableCell* near : {&view.at(lane + 1, step), &view.at(run_.lane + 1, step), &view.at(lane, step + 1)}) {
      if (!unit && !near->number && descriptionIn(near->text).name.empty()) unit = wordsOf(near->text).unit;
    }
    if (!unit) unit = wordsOf(headings_.descriptionOf(lane).text).unit;
    return Point{&statistic, size->value, unit, *statistic.percent};
  }

  std::string nameOf(std::size_t lane) const {
    const bool named = lane != run_.lane && !headings_.descriptionOf(lane).name.empty();
    std::string name = run_.view.across ? headings_.sampleName(lane)
                       : named          ? joined(headings_.of(lane))
                                        : headings_.title();
    return name.empty() || percentileNamed(name) ? run_.view.nameOf(lane) : name;
  }

  Verdict<SizeUnit> unitOf(const std::vector<Point>& points) const {
    if (options_.unit) return {*options_.unit, askedFor};
    std::vector<double> bare;
    for (const Point& point : points) {
      if (!point.unit) bare.push_back(point.size);
    }
    if (bare.empty()) return {*points.front().unit, {"stated unit", "the labels or the cells give it"}};
    return unitOfBareSizes(bare, mentioned_);
  }

  SizeSample sampleOfPoints(std::vector<Point> points, std::size_t lane) const {
    const View view = run_.view;
    const auto refuse = [&](const Point& point, const std::string& text) {
      return InputError("", text, view.place(lane, point.statistic->step));
    };
    const Words* stated = bases_.of(view, lane, run_.lane, run_.steps.front());
    if (options_.basis ? options_.basis != SizeBasis::mass : stated != nullptr && stated->basis != SizeBasis::mass) {
      throw refuse(points[0],
                   "these statistics are not by mass or volume, and it takes the whole curve to convert them; "
                   "--basis mass reads them unconverted");
    }
    const Verdict<SizeUnit> unit = unitOf(points);
    for (Point& point : points) {
      const std::optional<double> size = inMicrometres(point.size, point.unit.value_or(unit.answer));
      if (!size || !isPossibleSize(*size) || *size == 0)
        throw refuse(point,
                     fmt::format("{} is not a size in {}", point.size, describe(point.unit.value_or(unit.answer))));
      if (point.percent < 0 || point.percent > 100)
        throw refuse(point, fmt::format("{} % is not between 0 and 100", point.percent));
      point.size = *size;
      if (point.statistic->size.bound == Bound::over) point.percent = 100 - point.percent;
    }
    std::ranges::sort(points, {}, [](const Point& point) { return std::pair(point.size, -point.percent); });
    std::vector<MeasuredCurve::Point> curve;
    std::vector<std::string> labels;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Point& point = points[i];
      if (const Point& finer = points[i > 0 ? i - 1 : 0]; finer.percent > point.percent + 100 * roundingOfSum) {
        throw refuse(point, fmt::format("\"{}\" and \"{}\" contradict each other: {:.4g} % would be finer than {:.4g} "
                                        "µm, and {:.4g} % finer than {:.4g} µm",
                                        finer.statistic->label, point.statistic->label, finer.percent, finer.size,
                                        point.percent, point.size));
      }
      curve.push_back({point.size, point.percent / 100});
      labels.push_back(point.statistic->label);
    }
    SizeSample sample{"", MeasuredCurve(curve), unit.answer, SizeValues::passing, SizeEdge::upper};
    if (sample.curve.points().size() < fewestStatistics)
      throw refuse(points[0], "these statistics give one point, and a curve takes two");
    sample.understood = {"Format: " + view.table->format(),
                         fmt::format("Values: only the statistics {}, in {}", quotedList(labels), view.nameOf(lane)),
                         explain("the unit", unit.reason)};
    sample.messages.push_back(sayCoarse(sample.curve.points().size(), Severity::warning));
    if (unit.reason.certainty != Certainty::stated) sample.messages.push_back(sayAssumed(unit, {}));
    for (Message& message : sample.messages) message.place.file = view.table->file;
    return sample;
  }

  const Run run_;
  const Headings headings_;
  const std::vector<Figure>& group_;
  const SizeOptions& options_;
  std::optional<SizeUnit> mentioned_;
  const StatedBases& bases_;
};

}  // namespace

std::vector<Entry> statisticsIn(const Table& table, const SizeOptions& options) {
  const std::optional<SizeUnit> mentioned = mentionedUnit(table);
  const StatedBases bases(table);
  std::vector<Entry> most;
  for (const View view : {View{&table, false}, View{&table, true}}) {
    std::vector<Entry> entries;
    auto lanes = findStatistics(view);
    for (auto& [lane, groups] : lanes)
      std::erase_if(groups, [](const auto& group) { return group.size() < fewestStatistics; });
    std::erase_if(lanes, [](const auto& lane) { return lane.second.empty(); });
    for (auto at = lanes.begin(); at != lanes.end(); ++at) {
      for (const std::vector<Figure>& group : at->second) {
        std::size_t end = view.across ? table.rows.size() : table.rows[group.front().step].cells.size();
        if (std::next(at) != lanes.end()) end = std::min(end, std::next(at)->first);
        const GroupReader reader(view, at->first, group, options, mentioned, bases);
        for (std::size_t lane = at->first; lane < end; ++lane) {
          if (std::optional<Entry> entry = reader.read(lane)) entries.push_back(std::move(*entry));
        }
      }
    }
    if (entries.size() > most.size()) most = std::move(entries);
  }
  return most;
}

}  // namespace gibbsflow::sizes
