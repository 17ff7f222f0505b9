#include "core/results/reports/solution_report.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/base/system.hpp"
#include "core/base/text/folding.hpp"
#include "core/base/version.hpp"
#include "core/dynamics/stability.hpp"
#include "core/model/flowsheet/tag_labels.hpp"
#include "core/model/parameters/labels.hpp"
#include "core/results/reports/circuit_summary.hpp"
#include "core/results/reports/input_table.hpp"
#include "core/results/reports/shown_report.hpp"
#include "core/studies/settings.hpp"
#include "core/studies/tag_table.hpp"

namespace gibbsflow {
namespace {

constexpr std::size_t mostCurves = 8;

ReportColumn columnFor(std::string_view key) {
  return {std::string(key), std::string(StreamQuery::parse(key)->property->dimension->symbol)};
}

/// The named ones in the user's order, and then outlets that have no stream.
std::vector<std::size_t> streamsInOrder(const Flowsheet& flowsheet) {
  std::vector<std::size_t> order;
  for (const Member& entry : flowsheet.project().entries(Section::streams)) {
    if (const auto index = flowsheet.findStream(entry.key)) order.push_back(*index);
  }
  for (std::size_t i = 0; i < flowsheet.streams().size(); ++i) {
    if (!flowsheet.streams()[i].declared) order.push_back(i);
  }
  return order;
}

ReportTable streamTable(const Solution& solution) {
  const Flowsheet& flowsheet = *solution.flowsheet;
  const std::vector<std::string> keys = usualStreamKeys();
  ReportTable table{"Streams", {{"Stream"}, {"From"}, {"To"}}};
  for (const std::string& key : keys) table.columns.push_back(columnFor(key));
  for (const std::size_t index : streamsInOrder(flowsheet)) {
    const PlacedStream& stream = flowsheet.streams()[index];
    Row& row = table.rows.emplace_back(Row{stream.name, flowsheet.units()[stream.from].name,
                                           stream.to ? Value(flowsheet.units()[*stream.to].name) : Value()});
    for (const std::string& key : keys)
      row.push_back(cellOf(readStream(solution.streams[index], flowsheet.grid(), key, flowsheet.laws())));
  }
  return table;
}

/// The cell of the last row under this heading, which is added if it is new.
Value& cellUnder(ReportTable& table, const ReportColumn& column) {
  const std::size_t place =
      std::ranges::find(table.columns, column.heading(), &ReportColumn::heading) - table.columns.begin();
  if (place == table.columns.size()) {
    table.columns.push_back(column);
    for (Row& row : table.rows) row.resize(table.columns.size());
  }
  return table.rows.back()[place];
}

/// Tanks are the units with contents. A result that none of the units has gets no column.
ReportTable unitTable(const Solution& solution, bool tanks) {
  constexpr std::array contentKeys{"temperature", "solids_concentration", "a_c", "alumina", "saturation",
                                   "d50",         "passing_45",           "ssa"};
  const Flowsheet& flowsheet = *solution.flowsheet;
  ReportTable table{tanks ? "Tanks" : "Other units", {{tanks ? "Tank" : "Unit"}}};
  for (std::size_t i = 0; i < flowsheet.units().size(); ++i) {
    const PlacedUnit& unit = flowsheet.units()[i];
    const UnitReport& report = solution.reports[i];
    if (unit.type->hasContents != tanks || (!tanks && report.results.empty())) continue;
    table.rows.emplace_back(table.columns.size())[0] = unit.name;
    for (const char* key : contentKeys) {
      if (report.contents)
        cellUnder(table, columnFor(key)) =
            cellOf(readStream(*report.contents, flowsheet.grid(), key, flowsheet.laws()));
    }
    for (const Result& result : unit.type->results) {
      if (const std::optional<double> value = report.find(result.key)) {
        cellUnder(table, {std::string(result.key), std::string(result.dimension->symbol)}) = cellOf(value);
      }
    }
  }
  return table;
}

void addProfiles(ReportTable& tanks) {
  constexpr std::array<std::pair<const char*, const char*>, 6> profiles{{{"d50", "Median size"},
                                                                         {"ssa", "Specific surface"},
                                                                         {"a_c", "A/C ratio"},
                                                                         {"temperature", "Temperature"},
                                                                         {"solids_concentration", "Solids"},
                                                                         {"growth_rate", "Growth rate"}}};
  for (const auto& [key, title] : profiles) {
    const std::size_t column = std::ranges::find(tanks.columns, key, &ReportColumn::title) - tanks.columns.begin();
    if (column == tanks.columns.size() || tanks.rows.size() < 2) continue;
    tanks.charts.push_back(
        {.kind = ReportChart::Kind::profile, .title = std::string(title) + " down the row", .series = {{column}}});
  }
}

/// Whether a stream leaves the flowsheet, or brings solids to a tank from anything but another tank, or leaves the row.
bool isWorthACurve(const PlacedStream& stream, const Flowsheet& flowsheet) {
  const auto isTank = [&](std::size_t unit) { return flowsheet.units()[unit].type->hasContents; };
  return !stream.to || isTank(*stream.to) != isTank(stream.from);
}

/// The share of each stream's solids under each bin edge, and in each bin.
std::array<ReportTable, 2> distributionTables(const Solution& solution) {
  const Flowsheet& flowsheet = *solution.flowsheet;
  const std::vector<double> edges = flowsheet.grid().binEdges();
  ReportTable passing{"Distributions", {{"Size", "µm"}}};
  ReportTable shares{"Mass by bin", {{"Bin middle", "µm"}, {"From", "µm"}, {"To", "µm"}}};
  for (const double edge : edges) passing.rows.push_back({edge});
  for (std::size_t i = 1; i < edges.size(); ++i) {
    shares.rows.push_back({std::sqrt(edges[i - 1] * edges[i]), edges[i - 1], edges[i]});
  }
  passing.charts.push_back(
      {.title = "Cumulative size distribution", .valueTitle = "Passing (%)", .logarithmic = true, .toHundred = true});
  shares.charts.push_back({.title = "Size distribution by bin", .valueTitle = "Mass in bin (%)", .logarithmic = true});

  for (const std::size_t index : streamsInOrder(flowsheet)) {
    const Stream& stream = solution.streams[index];
    const PlacedStream& placed = flowsheet.streams()[index];
    const double total = stream.gibbsiteFlow();
    if (total <= 0) continue;
    if (isWorthACurve(placed, flowsheet) && passing.charts[0].series.size() < mostCurves) {
      passing.charts[0].series.push_back({.column = passing.columns.size(), .name = placed.name});
      shares.charts[0].series.push_back({.column = shares.columns.size(), .name = placed.name});
    }
    passing.columns.push_back({placed.name, "% passing"});
    shares.columns.push_back({placed.name, "% in bin"});
    double finer = 0;
    passing.rows[0].emplace_back(0);
    const std::vector<double> bins = flowsheet.grid().binned(stream.cells);
    for (std::size_t i = 0; i < bins.size(); ++i) {
      finer += bins[i];
      passing.rows[i + 1].emplace_back(std::min(100 * finer / total, 100.0));
      shares.rows[i].emplace_back(100 * bins[i] / total);
    }
  }
  return {passing, shares};
}

ReportTable summaryTable(const Solution& solution) {
  const Flowsheet& flowsheet = *solution.flowsheet;
  ReportTable table{"Summary",
                    {{"Item"}, {"Value"}, {"Unit"}},
                    {{"Title", flowsheet.title(), {}},
                     {"Project", utf8(flowsheet.project().path().filename()), {}},
                     {"Program", "gibbsflow " + std::string(version()), {}},
                     {"Status", solution.statusText(), {}},
                     {"solver.passes", solution.passes, {}},
                     {"solver.mass_error", solution.massError(), {}}}};
  if (solution.stability && solution.stability->rate)
    table.rows.push_back({"Stability", describeStability(solution), {}});
  for (const std::size_t index : streamsInOrder(flowsheet)) {
    const PlacedStream& stream = flowsheet.streams()[index];
    if (stream.to || solution.streams[index].gibbsiteFlow() <= 0) continue;
    for (const char* key : {"solids", "d10", "d50", "d90", "passing_45"}) {
      table.rows.push_back({stream.name + "." + key,
                            cellOf(readStream(solution.streams[index], flowsheet.grid(), key, flowsheet.laws())),
                            columnFor(key).unit});
    }
  }
  for (const CircuitFigure& figure : circuitSummary(solution))
    table.rows.push_back({figure.label, cellOf(figure.value), figure.dimension->symbol});
  for (const Section section : {Section::variables, Section::controllers}) {
    for (const Member& entry : flowsheet.project().entries(section)) {
      const Tag tag = flowsheet.resolve(entry.key);
      table.rows.push_back({entry.key, cellOf(solution.read(tag)), symbolOf(tag)});
    }
  }
  for (const auto* messages : {&flowsheet.messages(), &solution.messages}) {
    for (const Message& message : *messages)
      table.rows.push_back({"Message", describe({message.severity, message.tag, message.text}), {}});
  }
  return table;
}

void addSavedTables(Report& report, const Solution& solution) {
  for (const Member& saved : savedStudies(solution.flowsheet->project())) {
    const Value* type = saved.value.find("type");
    if (type == nullptr || type->text() != nameOf(StudyType::table)) continue;
    try {
      report.tables.push_back(tagTable(readStudy(saved.key, saved.value, solution.flowsheet), solution));
    } catch (const InputError& error) {
      report.summary.rows.push_back({"Table left out", saved.key + ": " + error.messages().front().text, {}});
    }
  }
}

/// Of a table whose columns are headed by keys.
ReportTable forPeople(ReportTable table) {
  for (ReportColumn& column : table.columns) {
    const std::optional<StreamQuery> query = StreamQuery::parse(column.title);
    column.title = query ? humanName(*query) : humanName(column.title);
  }
  return table;
}

Report reportOf(const Solution& solution, bool workbook) {
  const auto headed = [workbook](ReportTable table) { return workbook ? forPeople(std::move(table)) : table; };
  Report report{summaryTable(solution), {headed(streamTable(solution))}};
  ReportTable tanks = unitTable(solution, true);
  addProfiles(tanks);
  const auto [passing, shares] = distributionTables(solution);
  for (const ReportTable& table : {passing, shares, headed(tanks), headed(unitTable(solution, false))}) {
    if (!table.rows.empty()) report.tables.push_back(table);
  }
  addSavedTables(report, solution);
  if (workbook) report.tables.push_back(inputTable(solution));
  const DisplayUnits units(solution.flowsheet->project());
  convertToDisplayUnits(report.summary, units);
  for (ReportTable& table : report.tables) convertToDisplayUnits(table, units);
  return report;
}

}  // namespace

Report solutionReport(const Solution& solution) {
  return reportOf(solution, false);
}

Report solutionReportFor(const Solution& solution, const std::filesystem::path& path) {
  return reportOf(solution, foldText(utf8(path.extension())) != foldText(".csv"));
}

}  // namespace gibbsflow
