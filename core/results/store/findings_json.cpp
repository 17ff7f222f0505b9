#include "core/results/store/findings_json.hpp"

#include <algorithm>
#include <array>

namespace gibbsflow {
namespace {

/// In the order of ReportChart::Kind.
constexpr std::array<std::string_view, 4> chartKinds{"curves", "profile", "parity", "bars"};

template <typename Item, typename Convert>
Value listFrom(const std::vector<Item>& items, Convert convert) {
  Value list = Value::list();
  for (const Item& item : items) list.items().push_back(convert(item));
  return list;
}

Value seriesJson(const ReportChart::Series& series) {
  return Value::object({{"name", series.name},
                        {"column", static_cast<double>(series.column)},
                        {"first_row", static_cast<double>(series.firstRow)},
                        {"rows", static_cast<double>(series.rows)}});
}

Value chartJson(const ReportChart& chart) {
  return Value::object({{"kind", chartKinds.at(static_cast<std::size_t>(chart.kind))},
                        {"title", chart.title},
                        {"value_title", chart.valueTitle},
                        {"across", static_cast<double>(chart.across)},
                        {"series", listFrom(chart.series, seriesJson)}});
}

Value tableJson(const ReportTable& table) {
  const auto columnJson = [](const ReportColumn& column) {
    return Value::object({{"title", column.title}, {"unit", column.unit}});
  };
  return Value::object({{"name", table.name},
                        {"columns", listFrom(table.columns, columnJson)},
                        {"rows", listFrom(table.rows, [](const Row& row) { return Value::list(row); })},
                        {"charts", listFrom(table.charts, chartJson)}});
}

const Value& at(const Value& group, std::string_view key) {
  static const Value nothing;
  const Value* found = group.find(key);
  return found != nullptr ? *found : nothing;
}

std::size_t indexAt(const Value& group, std::string_view key) {
  return static_cast<std::size_t>(std::clamp(at(group, key).number(), 0.0, 1e9));
}

std::optional<ReportChart> chartFrom(const Value& json, const ReportTable& table) {
  const auto* kind = std::ranges::find(chartKinds, at(json, "kind").text());
  if (kind == chartKinds.end() || indexAt(json, "across") >= table.columns.size()) return std::nullopt;
  ReportChart chart{.kind = static_cast<ReportChart::Kind>(kind - chartKinds.begin()),
                    .title = at(json, "title").text(),
                    .across = indexAt(json, "across"),
                    .valueTitle = at(json, "value_title").text()};
  for (const Value& item : at(json, "series").items()) {
    const ReportChart::Series series{indexAt(item, "column"), indexAt(item, "first_row"), indexAt(item, "rows"),
                                     at(item, "name").text()};
    if (series.column >= table.columns.size() || series.firstRow + series.rows > table.rows.size()) return std::nullopt;
    chart.series.push_back(series);
  }
  return chart.series.empty() ? std::nullopt : std::optional(chart);
}

ReportTable tableFrom(const Value& json) {
  ReportTable table{at(json, "name").text()};
  for (const Value& column : at(json, "columns").items()) {
    table.columns.push_back({at(column, "title").text(), at(column, "unit").text()});
  }
  for (const Value& row : at(json, "rows").items()) table.rows.emplace_back(row.items()).resize(table.columns.size());
  for (const Value& item : at(json, "charts").items()) {
    if (const std::optional<ReportChart> chart = chartFrom(item, table)) table.charts.push_back(*chart);
  }
  return table;
}

}  // namespace

Value toJson(const Findings& findings) {
  Value settings = Value::object();
  for (const Setting& setting : findings.settings) settings[setting.tag] = setting.value;
  return Value::object({{"verdict", findings.verdict},
                        {"settings", settings},
                        {"warnings", Value::list({findings.warnings.begin(), findings.warnings.end()})},
                        {"tables", listFrom(findings.tables, tableJson)}});
}

Findings findingsFromJson(const Value& json) {
  Findings findings{.verdict = at(json, "verdict").text()};
  for (const Member& each : at(json, "settings").members())
    findings.settings.push_back({each.key, each.value.number()});
  for (const Value& warning : at(json, "warnings").items()) findings.warnings.push_back(warning.text());
  for (const Value& table : at(json, "tables").items()) findings.tables.push_back(tableFrom(table));
  return findings;
}

}  // namespace gibbsflow
