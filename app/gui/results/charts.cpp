#include "app/gui/results/charts.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "app/gui/document/analyses.hpp"
#include "app/gui/document/document.hpp"
#include "app/gui/text.hpp"
#include "core/results/reports/circuit_summary.hpp"
#include "species/distribution.hpp"

namespace gibbsflow::gui {
namespace {

constexpr double gap = std::numeric_limits<double>::quiet_NaN();

/// `inSizeUnit` gives it its title.
Axis sizeAxis() {
  return {.logarithmic = true};
}

/// To a round number, so that an axis keeps still while its curve moves.
double roundSize(double size, bool up) {
  const double power = std::pow(10, std::floor(std::log10(size)));
  const double lead = size / power;
  return power * (up ? (lead <= 2 ? 2 : lead <= 3 ? 3 : lead <= 5 ? 5 : 10) : (lead < 2 ? 1 : lead < 5 ? 2 : 5));
}

const Stream* solidsOf(const Solution* solution, const QString& name) {
  const auto index = solution != nullptr ? solution->flowsheet->findStream(name.toStdString()) : std::nullopt;
  return index && solution->streams[*index].gibbsiteFlow() > 0 ? &solution->streams[*index] : nullptr;
}

Series sizeSeries(const Stream& stream, const SizeGrid& grid, SizeView view) {
  Series series;
  if (view == SizeView::cumulative) {
    const PassingCurve curve(grid, stream.cells);
    series.x.assign(grid.edges().begin(), grid.edges().end());
    for (const double size : series.x) series.y.push_back(100 * curve.passing(size).value_or(gap));
    return series;
  }
  const std::vector<double> edges = grid.binEdges();
  for (std::size_t bin = 0; bin + 1 < edges.size(); ++bin) series.x.push_back(std::sqrt(edges[bin] * edges[bin + 1]));
  for (const double mass : grid.binned(stream.cells)) series.y.push_back(100 * mass / stream.gibbsiteFlow());
  return series;
}

/// The vessel from which this one gets most of its liquor, through any other equipment.
std::optional<std::size_t> vesselBefore(const Solution& solution, std::size_t unit) {
  const std::vector<std::size_t> path = liquorPathTo(solution, unit);
  if (path.empty()) return std::nullopt;
  const std::size_t source = solution.flowsheet->streams()[path.back()].from;
  return solution.flowsheet->units()[source].type->hasContents ? std::optional(source) : std::nullopt;
}

struct Profile {
  const char* key;
  const char* title;
  const Dimension* dimension;
};

constexpr Profile profiles[]{{"d50", "d50", &dim::size},
                             {"ssa", "Surface", &dim::specificSurface},
                             {"a_c", "A/C", &dim::none},
                             {"temperature", "Temperature", &dim::temperature},
                             {"solids_concentration", "Solids", &dim::concentration},
                             {"growth_rate", "Growth rate", &dim::growthRate}};

/// Turns a chart over sizes in µm into one over the display unit.
Chart inSizeUnit(Chart chart, const DisplayUnits& units) {
  const ShownUnit unit = units.of(dim::size);
  const auto convert = [&unit](std::vector<double>& sizes) {
    for (double& size : sizes) size = unit.fromDefault(size);
  };
  chart.x.title = withUnit(QObject::tr("Size"), unit);
  if (chart.x.low) chart.x.low = unit.fromDefault(*chart.x.low);
  if (chart.x.high) chart.x.high = unit.fromDefault(*chart.x.high);
  for (Series& series : chart.series) convert(series.x);
  if (!chart.map) return chart;
  chart.y.title = withUnit(QObject::tr("Other size"), unit);
  convert(chart.map->x);
  convert(chart.map->y);
  return chart;
}

void addAnalysis(Chart& chart, const Solution& solution, const QString& stream, int colour) {
  const std::optional<MeasuredCurve> analysis = analysisOf(*solution.flowsheet, stream.toStdString());
  if (!analysis) return;
  const QString misfit = shortNumber(misfitOf(*analysis, solution, stream.toStdString()), 2);
  Series& series = chart.series.emplace_back(Series{
      .name = QObject::tr("Laboratory, misfit %1").arg(misfit), .style = Series::Style::points, .colour = colour});
  for (const auto& [size, passing] : analysis->points()) {
    series.x.push_back(size);
    series.y.push_back(100 * passing);
  }
}

/// What a separator really sends to its second outlet, the coarse one, bypass included. Empty if no solids enter it.
std::vector<double> actualPartition(const Solution& solution, const PlacedUnit& unit) {
  const Stream& fine = solution.streams[unit.firstOutlet];
  const Stream& coarse = solution.streams[unit.firstOutlet + 1];
  std::vector<double> shares;
  for (std::size_t i = 0; i < fine.cells.size() && fine.gibbsiteFlow() + coarse.gibbsiteFlow() > 0; ++i) {
    const double both = fine.cells[i] + coarse.cells[i];
    shares.push_back(both > 0 ? coarse.cells[i] / both : gap);
  }
  return shares;
}

/// Shows only the sizes at which the function acts, which a cutoff may make a small corner of the grid.
Chart pairChart(const SizeFunction& function, const SizeGrid& grid, const std::string& unit) {
  const std::size_t cells = grid.cellCount();
  std::size_t reach = 0;
  double least = std::numeric_limits<double>::infinity();
  double most = 0;
  for (std::size_t i = 0; i < function.values.size(); ++i) {
    if (function.values[i] <= 0) continue;
    reach = std::max(reach, i / cells);
    least = std::min(least, function.values[i]);
    most = std::max(most, function.values[i]);
  }
  const std::size_t shown = std::min(cells, reach + 1 + 3 * grid.refine());
  HeatMap map{.x = {grid.sizes().begin(), grid.sizes().begin() + static_cast<std::ptrdiff_t>(shown)}};
  map.y = map.x;
  map.scale = {.title = QObject::tr("Kernel"), .logarithmic = most > 100 * least};
  if (!map.scale.logarithmic) map.scale.low = 0;
  for (std::size_t i = 0; i < shown * shown; ++i) map.values.push_back(function.values[i / shown * cells + i % shown]);
  return {.title = qt(function.title) + ": " + qt(unit), .x = sizeAxis(), .y = sizeAxis(), .map = std::move(map)};
}

/// The selected units, and then the first few of each type.
std::vector<std::size_t> unitsToAsk(const Flowsheet& flowsheet, const QStringList& selection) {
  constexpr int ofEachType = 8;
  std::vector<std::size_t> units;
  for (const QString& name : selection.mid(0, ofEachType)) {
    if (const auto unit = flowsheet.findUnit(name.toStdString())) units.push_back(*unit);
  }
  std::map<const UnitType*, int> asked;
  for (std::size_t unit = 0; unit < flowsheet.units().size(); ++unit) {
    if (++asked[flowsheet.units()[unit].type] <= ofEachType && std::ranges::count(units, unit) == 0)
      units.push_back(unit);
  }
  return units;
}

}  // namespace

Chart sizeChart(const Solution& solution, const Solution* baseline, const QStringList& streams, SizeView view,
                const DisplayUnits& units) {
  const bool cumulative = view == SizeView::cumulative;
  Chart chart{.title = cumulative ? QObject::tr("Cumulative") : QObject::tr("By bin"),
              .x = sizeAxis(),
              .y = {cumulative ? QObject::tr("Mass passing (%)") : QObject::tr("Mass in the bin (%)"), false, 0},
              .placeholder = QObject::tr("Tick or select a stream that carries solids.")};
  for (int colour = 0; colour < streams.size(); ++colour) {
    for (const bool frozen : {true, false}) {
      const Solution* source = frozen ? baseline : &solution;
      const Stream* stream = solidsOf(source, streams[colour]);
      if (stream == nullptr) continue;
      Series& series = chart.series.emplace_back(sizeSeries(*stream, source->flowsheet->grid(), view));
      series.name = frozen ? QObject::tr("%1, baseline").arg(streams[colour]) : streams[colour];
      series.style = frozen ? Series::Style::dashed : cumulative ? Series::Style::line : Series::Style::linePoints;
      series.colour = colour;
      series.inLegend = !frozen && cumulative;  // the two plots stand side by side
      const PassingCurve curve(source->flowsheet->grid(), stream->cells);
      chart.x.low = std::min(chart.x.low.value_or(HUGE_VAL), roundSize(*curve.percentile(0.002), false));
      chart.x.high = std::max(chart.x.high.value_or(0),
                              std::min(roundSize(*curve.percentile(0.9999), true), source->flowsheet->grid().max()));
    }
    if (cumulative) addAnalysis(chart, solution, streams[colour], colour);
  }
  return inSizeUnit(std::move(chart), units);
}

QStringList tellingStreams(const Solution& solution) {
  const Flowsheet& flowsheet = *solution.flowsheet;
  const auto rank = [&](const PlacedStream& stream) {
    if (analysisOf(flowsheet, stream.name)) return -1;
    if (!stream.to) return 0;
    return *stream.to <= stream.from ? 1 : !flowsheet.units()[stream.from].type->hasInlet ? 2 : 3;
  };
  std::vector<PlacedStream> candidates = flowsheet.streams();
  std::ranges::stable_sort(candidates, {}, rank);
  constexpr int most = 4;
  QStringList names;
  std::vector<double> medians;
  for (const PlacedStream& candidate : candidates) {
    if (names.size() == most || (rank(candidate) == 3 && !names.empty())) break;
    const Stream* stream = solidsOf(&solution, qt(candidate.name));
    const double median = stream != nullptr ? readStream(*stream, flowsheet.grid(), "d50").value_or(0) : 0;
    if (median == 0 || std::ranges::any_of(medians, [=](double other) { return std::abs(other / median - 1) < 1e-3; }))
      continue;
    medians.push_back(median);
    names << qt(candidate.name);
  }
  return names;
}

std::vector<std::vector<std::size_t>> rowsOfVessels(const Solution& solution) {
  const std::vector<PlacedUnit>& units = solution.flowsheet->units();
  std::vector<std::size_t> starts;
  std::vector<std::vector<std::size_t>> next(units.size());
  std::vector<std::size_t> vessels;
  for (std::size_t unit = 0; unit < units.size(); ++unit) {
    if (!units[unit].type->hasContents) continue;
    vessels.push_back(unit);
    const std::optional<std::size_t> before = vesselBefore(solution, unit);
    (before ? next[*before] : starts).push_back(unit);
  }
  starts.insert(starts.end(), vessels.begin(), vessels.end());  // for branches, and for liquor that runs in a ring
  std::vector<bool> placed(units.size());
  std::vector<std::vector<std::size_t>> rows;
  for (std::size_t unit : starts) {
    if (!placed[unit]) rows.emplace_back();
    for (; !placed[unit]; unit = next[unit].empty() ? unit : next[unit].front()) {
      placed[unit] = true;
      rows.back().push_back(unit);
    }
  }
  return rows;
}

QStringList profileTitles() {
  QStringList titles;
  for (const Profile& profile : profiles) titles << QObject::tr(profile.title);
  return titles;
}

std::vector<Chart> profileCharts(const Solution& solution, const Solution* baseline, const DisplayUnits& units) {
  const std::vector<std::vector<std::size_t>> rows = rowsOfVessels(solution);
  std::vector<Chart> charts;
  if (rows.empty()) return charts;
  for (const Profile& profile : profiles) {
    const ShownUnit shown = units.of(*profile.dimension);
    Chart& chart =
        charts.emplace_back(Chart{.x = {QObject::tr("Tank")}, .y = {withUnit(QObject::tr(profile.title), shown)}});
    for (const std::vector<std::size_t>& row : rows) {
      Series now{.style = Series::Style::linePoints};
      Series frozen{.name = QObject::tr("Baseline"), .style = Series::Style::dashed, .inLegend = false};
      for (const std::size_t unit : row) {
        const std::string& name = solution.flowsheet->units()[unit].name;
        now.x.push_back(static_cast<double>(chart.x.categories.size()));
        now.y.push_back(shown.fromDefault(resultIn(&solution, name + "." + profile.key).value_or(gap)));
        frozen.y.push_back(shown.fromDefault(resultIn(baseline, name + "." + profile.key).value_or(gap)));
        chart.x.categories << qt(name);
      }
      frozen.x = now.x;
      if (baseline != nullptr) chart.series.push_back(std::move(frozen));
      chart.series.push_back(std::move(now));
    }
  }
  return charts;
}

std::vector<Chart> sizeFunctionCharts(const Solution& solution, const QStringList& selection,
                                      const DisplayUnits& units) {
  const Flowsheet& flowsheet = *solution.flowsheet;
  const SizeGrid& grid = flowsheet.grid();
  std::vector<Chart> charts;
  std::vector<std::string_view> titles;
  for (const std::size_t unit : unitsToAsk(flowsheet, selection)) {
    const std::string& name = flowsheet.units()[unit].name;
    std::vector<SizeFunction> functions = solution.reports[unit].sizeFunctions;
    if (functions.empty()) functions = flowsheet.buildUnit(unit, grid, solution.formulaValues)->sizeFunctions();
    for (SizeFunction& function : functions) {
      const bool ofPairs = function.values.size() != grid.cellCount();
      const std::size_t place = std::ranges::find(titles, function.title) - titles.begin();
      if (place == titles.size()) {
        titles.push_back(function.title);
        charts.push_back(ofPairs ? pairChart(function, grid, name)
                                 : Chart{.title = qt(function.title),
                                         .x = sizeAxis(),
                                         .y = {QObject::tr("Share of each size"), false, 0}});
      }
      if (ofPairs) continue;
      std::vector<Series>& curves = charts[place].series;
      Series curve{qt(name),
                   {grid.sizes().begin(), grid.sizes().end()},
                   std::move(function.values),
                   Series::Style::line,
                   curves.empty() ? 0 : curves.back().colour + 1};
      const bool separates = flowsheet.units()[unit].outletNames.size() == 2;
      if (std::vector<double> actual =
              separates ? actualPartition(solution, flowsheet.units()[unit]) : std::vector<double>();
          !actual.empty()) {
        curves.push_back(
            {QObject::tr("%1, actual").arg(qt(name)), curve.x, std::move(actual), Series::Style::line, curve.colour});
        curve.name = QObject::tr("%1, without bypass").arg(qt(name));
        curve.style = Series::Style::dashed;
      }
      curves.push_back(std::move(curve));
    }
  }
  for (Chart& chart : charts) chart = inSizeUnit(std::move(chart), units);
  return charts;
}

Chart convergenceChart(const Solution& attempt) {
  Chart chart{.title = attempt.solved() ? QObject::tr("Convergence of the recycles")
                                        : QObject::tr("Failed: no steady state was found"),
              .x = {.title = QObject::tr("Pass"), .whole = true},
              .y = {QObject::tr("Largest relative change"), true},
              .placeholder = attempt.solved() ? QObject::tr("There was no recycle to converge.")
                                              : QObject::tr("The solve failed before any pass round a recycle.")};
  std::map<int, Series> byGrid;
  for (const PassRecord& record : attempt.history) {
    if (!(record.residual > 0)) continue;
    byGrid[record.refine].x.push_back(record.pass);
    byGrid[record.refine].y.push_back(record.residual);
  }
  for (auto& [refine, series] : byGrid) {
    series.name = byGrid.size() > 1 ? QObject::tr("Refine %1").arg(refine) : "";
    series.style = series.x.size() > 100 ? Series::Style::line : Series::Style::linePoints;
    series.colour = static_cast<int>(byGrid.size() - 1 - chart.series.size());
    chart.series.push_back(std::move(series));
  }
  if (attempt.solved() || chart.series.empty()) return chart;
  const double tolerance = attempt.flowsheet->settings().tolerance;
  const auto ends = std::ranges::minmax(attempt.history, {}, &PassRecord::pass);
  const auto passes = std::vector<double>{static_cast<double>(ends.min.pass), static_cast<double>(ends.max.pass)};
  const int colour = static_cast<int>(chart.series.size());
  chart.series.push_back({QObject::tr("Tolerance"), passes, {tolerance, tolerance}, Series::Style::dashed, colour});
  if (ends.max.residual > 0)
    chart.series.push_back(
        {QObject::tr("Given up here"), {passes.back()}, {ends.max.residual}, Series::Style::points, colour + 1});
  return chart;
}

}  // namespace gibbsflow::gui
