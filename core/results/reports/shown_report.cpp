#include "core/results/reports/shown_report.hpp"

#include <algorithm>

namespace gibbsflow {

void convertToDisplayUnits(ReportTable& table, const DisplayUnits& units) {
  if (units == DisplayUnits()) return;
  std::vector<ShownUnit> shown;
  for (ReportColumn& column : table.columns) column.unit = shown.emplace_back(units.ofSymbol(column.unit)).symbol;
  const auto place = [&](const char* title) -> std::size_t {
    return std::ranges::find(table.columns, title, &ReportColumn::title) - table.columns.begin();
  };
  const auto convert = [shown, units, value = place("Value"), unit = place("Unit")](Row& row) {
    for (std::size_t i = 0; i < std::min(row.size(), shown.size()); ++i) {
      if (row[i].isNumber()) row[i] = shown[i].fromDefault(row[i].number());
    }
    if (value >= unit || unit >= row.size() || !row[value].isNumber() || !row[unit].isText()) return;
    const ShownUnit own = units.ofSymbol(row[unit].text());
    row[value] = own.fromDefault(row[value].number());
    row[unit] = own.symbol;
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
