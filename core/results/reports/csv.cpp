#include "core/results/reports/csv.hpp"

namespace gibbsflow {
namespace {

std::string csvField(const Value& cell) {
  if (!cell.isText()) return cellText(cell);
  std::string text = cell.text();
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  if (first != std::string::npos && text.find_first_of("=+-@") == first) text.insert(0, "'");
  if (text.find_first_of(",;\"\t\r\n") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

void append(std::string& text, const ReportTable& table) {
  Row headings;
  for (const ReportColumn& column : table.columns) headings.emplace_back(column.heading());
  text += csvLine(headings);
  table.forEachRow([&text](const Row& row) { text += csvLine(row); });
}

}  // namespace

std::string csvLine(const Row& row) {
  std::string line;
  for (std::size_t i = 0; i < row.size(); ++i) line += (i == 0 ? "" : ",") + csvField(row[i]);
  return line + '\n';
}

std::string csvText(const Report& report) {
  std::string text = "\xEF\xBB\xBF";  // without this mark Excel misreads µ and °
  for (const ReportTable& table : report.tables) {
    append(text, table);
    text += '\n';
  }
  append(text, report.summary);
  return text;
}

}  // namespace gibbsflow
