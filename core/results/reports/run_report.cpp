#include "core/results/reports/run_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/base/system.hpp"
#include "core/model/project/json.hpp"
#include "core/results/reports/shown_report.hpp"

namespace gibbsflow {
namespace {

constexpr std::size_t mostRowsHeld = 5'000;
constexpr std::size_t mostCurves = 12;

Value count(std::size_t number) {
  return static_cast<double>(number);
}

/// Each result against the input that changes fastest, with a curve for each of a few values of the others.
void addSweepCharts(ReportTable& table, const Run& run) {
  const std::vector<SweepAxis>& grid = run.grid;
  if (run.inputs.empty() || (grid.size() > 1 && table.rows.size() != run.plannedCases)) return;
  const std::size_t across = run.inputs.size() - 1;
  std::vector<ReportChart::Series> curves(1);
  if (grid.size() > 1) {
    curves.clear();
    const std::size_t length = grid.back().count;
    const std::size_t stride = (table.rows.size() / length + mostCurves - 1) / mostCurves * length;
    for (std::size_t first = 0; first < table.rows.size(); first += stride) {
      std::string name;
      for (std::size_t i = 0; i < across; ++i) {
        name += fmt::format("{}{} = {}", i == 0 ? "" : ", ", run.inputs[i].title, cellText(table.rows[first][i], 5));
      }
      curves.push_back({0, first, length, name});
    }
  }
  for (std::size_t i = 0; i < run.outputs.size(); ++i) {
    for (ReportChart::Series& curve : curves) curve.column = run.inputs.size() + i;
    table.charts.push_back({.kind = grid.empty() ? ReportChart::Kind::profile : ReportChart::Kind::curves,
                            .title = run.outputs[i].title,
                            .across = across,
                            .series = curves,
                            .logarithmic = !grid.empty() && grid.back().logarithmic});
  }
}

/// The rows of a run in time, with a chart to each tag. They may be too many to hold.
ReportTable trendTable(const RunStore& store, const Run& run) {
  ReportTable table{"Trends", run.inputs};
  for (const ReportColumn& output : run.outputs) {
    table.charts.push_back({.title = output.title, .series = {{table.columns.size()}}});
    table.columns.push_back(output);
  }
  table.streamRows = [&store, id = run.id, width = table.columns.size()](const ReportTable::RowVisitor& visit) {
    store.forEachCase(id, [&](const Case& each) {
      Row row = caseRow(each);
      row.resize(width);
      visit(row);
    });
  };
  return table;
}

ReportTable caseTable(const RunStore& store, const Run& run) {
  ReportTable table{"Cases", caseColumns(run)};
  if (run.finishedCases > mostRowsHeld) {
    table.streamRows = [&store, id = run.id](const ReportTable::RowVisitor& visit) {
      store.forEachCase(id, [&](const Case& each) { visit(caseRow(each)); });
    };
  } else {
    store.forEachCase(run.id, [&](const Case& each) { table.rows.push_back(caseRow(each)); });
  }
  if (run.type == StudyType::sweep) addSweepCharts(table, run);
  return table;
}

/// Named values, in the order in which they were found.
using Facts = std::vector<Member>;

void addLeaves(Facts& facts, const std::string& path, const Value& value) {
  for (const Member& member : value.members()) {
    addLeaves(facts, path.empty() ? member.key : path + "." + member.key, member.value);
  }
  if (!value.isObject()) facts.push_back({path, value.isNumber() || value.isText() ? value : inlineJson(value)});
}

Facts factsOf(const Run& run, std::span<const RunFile> files) {
  Facts facts{{"program", run.program}};
  const Value project = parseJson(run.project);
  for (const Member& top : project.members()) {
    if (top.key == "drawing" || top.key == "studies") continue;
    const bool holdsNames = top.value.isObject() && top.key != "size_grid" && top.key != "solver";
    addLeaves(facts, holdsNames ? "" : top.key, top.value);
  }
  addLeaves(facts, "study", run.study);
  for (const RunFile& file : files) {
    facts.push_back({"file " + file.name,
                     fmt::format("{} bytes, digest {:x}", file.bytes.size(), std::hash<std::string>()(file.bytes))});
  }
  for (const ReportTable& table : run.findings.tables) {
    for (const Row& row : table.rows) {
      std::string name = table.name + ":";
      for (std::size_t i = 0; i < row.size() && row[i].isText() && table.columns[i].title != "Unit"; ++i) {
        name += " " + row[i].text();
      }
      for (std::size_t i = 0; i < row.size(); ++i) {
        if (row[i].isNumber()) facts.push_back({name + ", " + table.columns[i].heading(), row[i]});
      }
    }
  }
  return facts;
}

void appendPair(Row& row, const Value& first, const Value& second) {
  row.insert(row.end(),
             {first, second, first.isNumber() && second.isNumber() ? second.number() - first.number() : Value()});
}

ReportTable differences(const RunStore& store, const Run& first, const Run& second) {
  std::vector<std::string> order;
  std::map<std::string, std::pair<Value, Value>> pairs;
  for (const Run* run : {&first, &second}) {
    for (const Member& fact : factsOf(*run, store.files(run->id))) {
      if (!pairs.contains(fact.key)) order.push_back(fact.key);
      (run == &first ? pairs[fact.key].first : pairs[fact.key].second) = fact.value;
    }
  }
  ReportTable table{"Differences",
                    {{"What"}, {fmt::format("Run {}", first.id)}, {fmt::format("Run {}", second.id)}, {"Change"}}};
  for (const std::string& name : order) {
    const auto& [before, after] = pairs[name];
    if (before != after) appendPair(table.rows.emplace_back(Row{name}), before, after);
  }
  return table;
}

/// Cases are matched by the values of their inputs.
ReportTable commonCases(const RunStore& store, const Run& first, const Run& second) {
  ReportTable table{"Cases", first.inputs};
  if (!std::ranges::equal(first.inputs, second.inputs, {}, &ReportColumn::title, &ReportColumn::title)) return table;
  std::vector<std::pair<std::size_t, std::size_t>> outputs;
  const std::vector<SweepAxis>& grid = first.grid;
  for (std::size_t i = 0; i < first.outputs.size(); ++i) {
    const auto& [title, unit] = first.outputs[i];
    const std::size_t other = std::ranges::find(second.outputs, title, &ReportColumn::title) - second.outputs.begin();
    if (other == second.outputs.size()) continue;
    outputs.emplace_back(i, other);
    const std::size_t column = table.columns.size();
    const std::string names[]{fmt::format("run {}", first.id), fmt::format("run {}", second.id), "change"};
    for (const std::string& name : names) table.columns.push_back({title + ", " + name, unit});
    if (grid.size() != 1 && first.type != StudyType::simulate) continue;
    table.charts.push_back({.title = title,
                            .series = {{.column = column, .name = names[0]}, {.column = column + 1, .name = names[1]}},
                            .valueTitle = first.outputs[i].heading(),
                            .logarithmic = !grid.empty() && grid[0].logarithmic});
  }
  const auto keyOfCase = [](const Case& each) { return inlineJson(Value::list(each.inputs)); };
  std::map<std::string, std::size_t> numbers;
  store.forEachCase(second.id, [&](const Case& each) { numbers.emplace(keyOfCase(each), each.number); });
  store.forEachCase(first.id, [&](const Case& each) {
    const auto match = numbers.find(keyOfCase(each));
    if (match == numbers.end()) return;
    const Case other = store.findCase(second.id, match->second).value();
    Row& row = table.rows.emplace_back(each.inputs);
    for (const auto& [mine, theirs] : outputs) appendPair(row, each.outputs[mine], other.outputs[theirs]);
  });
  return table;
}

ReportTable summaryOf(std::initializer_list<const Run*> runs) {
  ReportTable table{"Summary",
                    {{"Item"}},
                    {{"Study"}, {"Type"}, {"Status"}, {"Outcome"}, {"Cases"}, {"Project"}, {"Started"}, {"Program"}}};
  for (const Run* run : runs) {
    table.columns.push_back({runs.size() == 1 ? "Value" : fmt::format("Run {}", run->id)});
    const Row cells{run->name,
                    nameOf(run->type),
                    nameOf(run->status),
                    run->findings.verdict,
                    count(run->finishedCases),
                    run->projectPath,
                    run->started,
                    "gibbsflow " + run->program};
    for (std::size_t i = 0; i < cells.size(); ++i) table.rows[i].push_back(cells[i]);
  }
  return table;
}

}  // namespace

std::vector<ReportColumn> caseColumns(const Run& run) {
  std::vector<ReportColumn> columns = run.inputs;
  columns.insert(columns.end(), run.outputs.begin(), run.outputs.end());
  columns.insert(columns.end(), {{"status"}, {"warnings"}});
  return columns;
}

bool showsCases(const Run& run) {
  return run.type != StudyType::sensitivity && run.type != StudyType::table && run.study.find("courses") == nullptr;
}

Row caseRow(const Case& each) {
  Row row = each.inputs;
  row.insert(row.end(), each.outputs.begin(), each.outputs.end());
  row.insert(row.end(), {each.status, each.warnings.empty() ? Value() : Value(each.warnings)});
  return row;
}

ReportTable runList(const RunStore& store) {
  ReportTable table{"Runs", {{"Run"}, {"Study"}, {"Type"}, {"Status"}, {"Cases"}, {"Started"}, {"Project"}}};
  for (const RunSummary& run : store.list()) {
    const std::string cases = run.plannedCases > 0 ? fmt::format("{} of {}", run.finishedCases, run.plannedCases)
                                                   : std::to_string(run.finishedCases);
    table.rows.push_back({count(run.id), run.name, nameOf(run.type), nameOf(run.status), cases, run.started,
                          utf8(pathFromUtf8(run.projectPath).filename())});
  }
  return table;
}

Report runReport(const RunStore& store, RunId id) {
  const Run run = store.run(id);
  Report report{summaryOf({&run}), run.findings.tables};
  for (const std::string& warning : run.findings.warnings) report.summary.rows.push_back({"Warning", warning});
  const DisplayUnits units(Project::parse(run.project));
  for (ReportTable& table : report.tables) convertToDisplayUnits(table, units);
  if (!showsCases(run)) return report;
  const bool inTime = run.type == StudyType::simulate;
  ReportTable cases = inTime ? trendTable(store, run) : caseTable(store, run);
  convertToDisplayUnits(cases, units);
  report.tables.insert(inTime ? report.tables.begin() : report.tables.end(), std::move(cases));
  return report;
}

Report compareRuns(const RunStore& store, RunId first, RunId second) {
  const Run one = store.run(first);
  const Run other = store.run(second);
  Report report{summaryOf({&one, &other}), {differences(store, one, other)}};
  if (one.type == other.type && (one.type == StudyType::sweep || one.type == StudyType::simulate)) {
    ReportTable cases = commonCases(store, one, other);
    if (!cases.rows.empty()) report.tables.push_back(std::move(cases));
  }
  return report;
}

}  // namespace gibbsflow
