#include "core/base/report_table.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace gibbsflow {
namespace {

std::size_t characterCount(std::string_view text) {
  return std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; });
}

}  // namespace

std::string ReportColumn::heading() const {
  return unit.empty() ? title : fmt::format("{} ({})", title, unit);
}

void ReportTable::forEachRow(const RowVisitor& visit) const {
  for (const Row& row : rows) visit(row);
  if (streamRows) streamRows(visit);
}

std::string cellText(const Value& cell, int digits) {
  return cell.isNumber() ? fmt::format("{:.{}g}", cell.number() + 0.0, digits) : cell.text();  // + 0.0 turns −0 to 0
}

std::string tableText(const ReportTable& table) {
  std::vector<std::vector<std::string>> lines(1);
  std::vector<bool> numeric(table.columns.size());
  for (const ReportColumn& column : table.columns) lines[0].push_back(column.heading());
  table.forEachRow([&](const Row& row) {
    lines.emplace_back();
    for (std::size_t i = 0; i < row.size(); ++i) {
      lines.back().push_back(cellText(row[i], 6));
      if (row[i].isNumber()) numeric[i] = true;
    }
  });
  std::vector<std::size_t> widths(table.columns.size());
  for (const auto& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i) widths[i] = std::max(widths[i], characterCount(line[i]));
  }
  std::string text;
  for (const auto& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i) {
      const std::string padding(widths[i] - characterCount(line[i]), ' ');
      text += (numeric[i] ? padding + line[i] : line[i] + padding) + "  ";
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

}  // namespace gibbsflow
