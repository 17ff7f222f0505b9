#include "app/gui/studies/run_charts.hpp"

#include <algorithm>
#include <cmath>

#include "app/gui/text.hpp"

namespace gibbsflow::gui {
namespace {

constexpr std::size_t mostMarkers = 120;
constexpr std::size_t mostMapPoints = 400;  // along each axis

double plotted(const Value& cell) {
  return cell.isNumber() ? cell.number() : std::nan("");
}

/// The indexes of an axis's values from the lowest up, thinned evenly if there are too many to see.
std::vector<std::size_t> risingIndexes(const SweepAxis& axis) {
  std::vector<std::size_t> indexes;
  for (std::size_t i = 0; i < axis.count; i += 1 + (axis.count - 1) / mostMapPoints) indexes.push_back(i);
  if (axis.from > axis.to) std::ranges::reverse(indexes);
  return indexes;
}

/// The one input that changes, if there is such a one and it is always a number.
std::optional<std::size_t> acrossInput(const Run& run, const HeldCases& cases) {
  if (const std::vector<std::size_t> axes = varyingAxes(run); axes.size() == 1) return axes[0];
  const bool numeric = std::ranges::all_of(cases.table.rows, [](const Row& row) { return row[0].isNumber(); });
  return run.inputs.size() == 1 && numeric ? std::optional<std::size_t>(0) : std::nullopt;
}

void makeBars(Chart& drawn, const ReportChart& chart, const ReportTable& table) {
  std::swap(drawn.x, drawn.y);
  drawn.y.title.clear();
  const std::size_t count = drawn.series[0].x.size();
  for (std::size_t i = count; i-- > 0;) drawn.y.categories << qt(cellText(table.rows[i][chart.across]));
  for (Series& series : drawn.series) {
    series.style = Series::Style::horizontalBars;
    series.x = series.y;
    for (std::size_t i = 0; i < series.y.size(); ++i) series.y[i] = static_cast<double>(count - 1 - i);
  }
}

void makeParity(Chart& drawn) {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (Series& points : drawn.series) {
    points.style = Series::Style::points;
    points.inLegend = drawn.series.size() > 1;
    low = std::min({low, std::ranges::min(points.x), std::ranges::min(points.y)});
    high = std::max({high, std::ranges::max(points.x), std::ranges::max(points.y)});
  }
  const auto colour = static_cast<int>(drawn.series.size());
  drawn.series.push_back({QObject::tr("equal"), {low, high}, {low, high}, Series::Style::dashed, colour});
}

}  // namespace

std::vector<std::size_t> varyingAxes(const Run& run) {
  std::vector<std::size_t> axes;
  for (std::size_t i = 0; i < std::min(run.grid.size(), run.inputs.size()); ++i) {
    if (run.grid[i].count > 1 && run.grid[i].from != run.grid[i].to) axes.push_back(i);
  }
  return axes;
}

CaseChart caseCurves(const Run& run, const HeldCases& cases, std::span<const std::size_t> outputs) {
  const std::optional<std::size_t> across = acrossInput(run, cases);
  CaseChart drawn{.caseNumbers = cases.numbers};
  Chart& chart = drawn.chart;
  chart.x = {.title = across ? qt(run.inputs[*across].heading()) : QObject::tr("Case")};
  const bool inTime = run.type == StudyType::simulate;
  if (run.type != StudyType::sweep && !inTime) chart.title = QObject::tr("The cases that the search tried");
  chart.x.whole = !across;
  Series::Style style = inTime ? Series::Style::line : Series::Style::points;
  if (across && !run.grid.empty()) {
    const SweepAxis& axis = run.grid.at(*across);
    chart.x.logarithmic = axis.logarithmic;
    if (cases.numbers.size() < run.plannedCases) std::tie(chart.x.low, chart.x.high) = std::minmax(axis.from, axis.to);
    style = axis.count > mostMarkers ? Series::Style::line : Series::Style::linePoints;
  }
  for (const std::size_t output : outputs) {
    const bool right = !chart.series.empty();
    (right ? chart.right : chart.y).title = qt(run.outputs[output].heading());
    Series series{qt(run.outputs[output].title), {}, {}, style, right ? 1 : 0, right};
    for (std::size_t i = 0; i < cases.numbers.size(); ++i) {
      const Row& row = cases.table.rows[i];
      series.x.push_back(across ? row[*across].number() : static_cast<double>(cases.numbers[i]));
      series.y.push_back(plotted(row[run.inputs.size() + output]));
    }
    series.inLegend = outputs.size() > 1;
    chart.series.push_back(std::move(series));
  }
  return drawn;
}

CaseChart caseMap(const Run& run, const HeldCases& cases, std::size_t output, std::vector<std::size_t> slice) {
  const std::vector<std::size_t> axes = varyingAxes(run);
  const std::size_t across = axes.back();
  const std::size_t up = axes[axes.size() - 2];
  const std::vector<std::size_t> columns = risingIndexes(run.grid[across]);
  CaseChart drawn{{.x = {qt(run.inputs[across].heading()), run.grid[across].logarithmic},
                   .y = {qt(run.inputs[up].heading()), run.grid[up].logarithmic}}};
  HeatMap& map = drawn.chart.map.emplace();
  map.scale.title = qt(run.outputs[output].heading());
  map.contours = true;
  for (const std::size_t column : columns) map.x.push_back(run.grid[across].at(column));
  for (const std::size_t row : risingIndexes(run.grid[up])) {
    map.y.push_back(run.grid[up].at(row));
    slice[up] = row;
    for (const std::size_t column : columns) {
      slice[across] = column;
      std::size_t index = 0;
      for (std::size_t axis = 0; axis < run.grid.size(); ++axis) index = index * run.grid[axis].count + slice[axis];
      const auto found = std::ranges::lower_bound(cases.numbers, index + 1);
      const bool held = found != cases.numbers.end() && *found == index + 1;
      drawn.caseNumbers.push_back(held ? index + 1 : 0);
      map.values.push_back(held ? plotted(cases.table.rows[found - cases.numbers.begin()][run.inputs.size() + output])
                                : std::nan(""));
    }
  }
  return drawn;
}

Chart chartOf(const ReportChart& chart, const ReportTable& table) {
  Chart drawn{.title = qt(chart.title),
              .x = {qt(table.columns[chart.across].heading()), chart.logarithmic},
              .y = {qt(chart.valueTitle.empty() ? table.columns[chart.series[0].column].heading() : chart.valueTitle)}};
  for (const ReportChart::Series& each : chart.series) {
    Series series{qt(each.name), {}, {}, Series::Style::linePoints, static_cast<int>(drawn.series.size())};
    for (std::size_t i = each.firstRow; i < (each.rows == 0 ? table.rows.size() : each.firstRow + each.rows); ++i) {
      series.x.push_back(table.rows[i][chart.across].number());
      series.y.push_back(plotted(table.rows[i][each.column]));
    }
    drawn.series.push_back(std::move(series));
  }
  if (drawn.series[0].x.empty()) return drawn;
  if (chart.kind == ReportChart::Kind::bars) makeBars(drawn, chart, table);
  if (chart.kind == ReportChart::Kind::parity) makeParity(drawn);
  return drawn;
}

}  // namespace gibbsflow::gui
