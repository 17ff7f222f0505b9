#include "core/results/reports/shown_report.hpp"

#include <algorithm>
#include <map>

namespace gibbsflow {
namespace {

/// What a column without a unit of its own holds, in a table whose rows each give theirs.
enum class Holding { quantity, difference, plainNumber, unknown };

Holding holdingOf(const ReportColumn& column) {
  using enum Holding;
  static const std::map<std::string_view, Holding> byTitle{{"Value", quantity},
                                                           {"Was", quantity},
                                                           {"Low", quantity},
                                                           {"High", quantity},
                                                           {"Low bound", quantity},
                                                           {"High bound", quantity},
                                                           {"95 % interval from", quantity},
                                                           {"95 % interval to", quantity},
                                                           {"Target", quantity},
                                                           {"Reached", quantity},
                                                           {"Nearest", quantity},
                                                           {"Limit", quantity},
                                                           {"Measured", quantity},
                                                           {"Modelled", quantity},
                                                           {"Residual", difference},
                                                           {"Standard error", difference},
                                                           {"Miss of fit", difference},
                                                           {"Miss of prediction", difference},
                                                           {"Bias", difference},
                                                           {"Survey", plainNumber},
                                                           {"Course", plainNumber},
                                                           {"Deviations", plainNumber},
                                                           {"Elasticity", plainNumber},
                                                           {"Fitted", plainNumber},
                                                           {"Predicted", plainNumber}};
  if (!column.unit.empty()) return plainNumber;
  const auto known = byTitle.find(column.title);
  return known != byTitle.end() ? known->second : unknown;
}

/// A row with a number whose meaning is not known keeps its unit, and so stays true.
void convertByOwnUnit(Row& row, const std::vector<Holding>& holdings, std::size_t unitColumn,
                      const DisplayUnits& units) {
  if (unitColumn >= row.size() || row.size() > holdings.size() || !row[unitColumn].isText()) return;
  const ShownUnit unit = units.ofSymbol(row[unitColumn].text());
  Row converted = row;
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (!row[i].isNumber() || holdings[i] == Holding::plainNumber) continue;
    if (holdings[i] == Holding::unknown) return;
    converted[i] = holdings[i] == Holding::quantity ? unit.fromDefault(row[i].number()) : row[i].number() / unit.scale;
    converted[unitColumn] = unit.symbol;
  }
  row = std::move(converted);
}

/// "d50 (µm)" becomes "d50 (in)".
void convertTitle(std::string& title, const DisplayUnits& units) {
  const std::size_t start = title.rfind('(') + 1;
  if (start == 0 || !title.ends_with(')')) return;
  const std::size_t length = title.size() - start - 1;
  title.replace(start, length, units.ofSymbol(title.substr(start, length)).symbol);
}

}  // namespace

void convertToDisplayUnits(ReportTable& table, const DisplayUnits& units) {
  if (units == DisplayUnits()) return;
  std::vector<ShownUnit> shown;
  std::vector<Holding> holdings;
  for (ReportColumn& column : table.columns) {
    holdings.push_back(holdingOf(column));
    column.unit = shown.emplace_back(units.ofSymbol(column.unit)).symbol;
    if (column.title.starts_with("Change at ")) shown.back().offset = 0;
  }
  for (ReportChart& chart : table.charts) {
    convertTitle(chart.title, units);
    convertTitle(chart.valueTitle, units);
  }
  const std::size_t unitColumn = std::ranges::find(table.columns, "Unit", &ReportColumn::title) - table.columns.begin();
  const auto convert = [shown, holdings, units, unitColumn](Row& row) {
    for (std::size_t i = 0; i < std::min(row.size(), shown.size()); ++i) {
      if (row[i].isNumber()) row[i] = shown[i].fromDefault(row[i].number());
    }
    convertByOwnUnit(row, holdings, unitColumn, units);
  };
  std::ranges::for_each(table.rows, convert);
  if (!table.streamRows) return;
  table.streamRows = [source = std::move(table.streamRows), convert](const ReportTable::RowVisitor& visit) {
    source([&](Row row) {
      convert(row);
      visit(row);
    });
  };
}

}  // namespace gibbsflow
