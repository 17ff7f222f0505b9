#include "core/import/table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/limits.hpp"
#include "core/base/messages/suggest.hpp"
#include "core/base/system.hpp"
#include "core/base/text/encoding.hpp"
#include "core/base/text/files.hpp"
#include "core/base/text/folding.hpp"
#include "core/import/delimited.hpp"
#include "core/import/workbooks/ods.hpp"
#include "core/import/workbooks/xls.hpp"
#include "core/import/xlsx.hpp"

namespace gibbsflow {
namespace {

struct Votes {
  int point = 0;
  int comma = 0;

  void add(DecimalMark mark) {
    point += mark == DecimalMark::point;
    comma += mark == DecimalMark::comma;
  }
  DecimalMark winner(DecimalMark otherwise) const {
    if (point == comma) return otherwise;
    return point > comma ? DecimalMark::point : DecimalMark::comma;
  }
};

/// Whether 1,250 is a decimal shows only in the numbers around it.
void readNumbers(Table& table) {
  Votes all;
  std::vector<Votes> columns;
  for (const TableRow& row : table.rows) {
    columns.resize(std::max(columns.size(), row.cells.size()));
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      const TableCell& cell = row.cells[column];
      if (cell.mark != DecimalMark::unknown) continue;
      const std::string_view text = cell.text;
      const DecimalMark mark = provenDecimalMark(text.substr(std::min(text.find_first_not_of("<> "), text.size())));
      all.add(mark);
      columns[column].add(mark);
    }
  }
  table.decimalMark = all.winner(DecimalMark::unknown);
  for (TableRow& row : table.rows) {
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      TableCell& cell = row.cells[column];
      if (cell.mark != DecimalMark::unknown) continue;
      // Between commas, a bare 1.250 is a decimal whatever the quoted cells use.
      const bool bare = table.delimiter == ',' && cell.text.find(',') == std::string::npos;
      cell.mark = bare ? DecimalMark::point : columns[column].winner(table.decimalMark);
      const std::string narrowed = cell.text.starts_with("\xEF\xBC") ? foldText(cell.text) : "";  // full-width digits
      std::string_view rest = narrowed.empty() ? cell.text : narrowed;
      const std::optional<double> number = takeWrittenNumber(rest, cell.mark);
      if (rest.empty()) cell.number = number;
    }
  }
}

/// Some programs export such a file with the ending .xls.
bool isMarkup(std::string_view text) {
  const std::string start = foldText(stripSpaces(text).substr(0, 16));
  constexpr std::string_view tags[] = {"<?xml", "<!doctype", "<html", "<table"};
  return std::ranges::any_of(tags, [&](std::string_view tag) { return start.starts_with(tag); });
}

std::vector<Table> parseByFormat(std::string_view bytes, const std::string& name) {
  const auto refuse = [&](const std::string& text) { return InputError("", text, {name}); };
  if (bytes.size() > limits::tableBytes) {
    throw refuse("the table is larger than the limit of " + describeBytes(limits::tableBytes));
  }
  if (bytes.starts_with("PK\3\4")) {
    return workbooks::isOpenDocument(bytes, name) ? workbooks::parseOds(bytes, name) : parseXlsx(bytes, name);
  }
  if (workbooks::isXls(bytes)) return workbooks::parseXls(bytes, name);
  const std::string text = decodeText(bytes);
  if (bytes.starts_with("%PDF") || text.find('\0') != std::string::npos) {
    throw refuse("this is neither text nor a workbook (.xlsx, .xls or .ods); export the table as one of those");
  }
  if (isMarkup(text)) {
    throw refuse("this is a web page or XML, whatever its name; open it in a spreadsheet and save it as .xlsx or CSV");
  }
  std::vector<Table> tables;
  tables.push_back(parseDelimited(text, name));
  return tables;
}

}  // namespace

std::string TableCell::quantityText() const {
  std::string_view rest = text;
  const std::optional<double> value = takeWrittenNumber(rest, mark);
  return value ? fmt::format("{}{}", *value, rest) : text;
}

const TableCell& Table::cell(std::size_t row, std::size_t column) const {
  static const TableCell none;
  return row < rows.size() && column < rows[row].cells.size() ? rows[row].cells[column] : none;
}

Place Table::place(std::size_t row, std::size_t column) const {
  Place result{sheet.empty() ? file : fmt::format("{} [{}]", file, sheet)};
  if (row >= rows.size()) return result;
  result.line = rows[row].line;
  result.column = static_cast<int>(column) + 1;
  constexpr std::size_t around = 5;
  const std::size_t first = column > around ? column - around : 0;
  const std::size_t end = std::min(rows[row].cells.size(), column + around + 1);
  const std::string gap = delimiter == ',' || delimiter == ';' ? std::string(1, delimiter) : " | ";
  if (first > 0) result.excerpt = "…" + gap;
  for (std::size_t i = first; i < end; ++i) result.excerpt += (i > first ? gap : "") + abridged(cell(row, i).text);
  if (end < rows[row].cells.size()) result.excerpt += gap + "…";
  return result;
}

std::string Table::format() const {
  if (delimiter == 0) return "sheet " + sheet;
  constexpr const char* names[] = {"tabs", "semicolons", "bars", "commas", "spaces"};
  return fmt::format("text with {}{}", names[std::string_view("\t;|, ").find(delimiter)],
                     decimalMark == DecimalMark::comma ? " and decimal commas" : "");
}

std::vector<Table> parseTables(std::string_view bytes, const std::string& name) {
  std::vector<Table> tables = parseByFormat(bytes, name);
  std::erase_if(tables, [](const Table& table) { return table.rows.empty(); });
  if (tables.empty()) throw InputError("", "there is no table: it is empty", {name});
  for (Table& table : tables) readNumbers(table);
  return tables;
}

std::vector<Table> readTables(const std::filesystem::path& path) {
  return parseTables(readFile(path, limits::tableBytes), utf8(path));
}

void keepSheet(std::vector<Table>& tables, std::string_view sheet) {
  const std::string wanted = foldText(stripSpaces(sheet));
  if (wanted.empty()) return;
  const auto refuse = [&](const std::string& why) {
    return InputError("", fmt::format("there is no sheet \"{}\"{}", abridged(sheet), why), {tables.front().file});
  };
  if (tables.front().delimiter != 0) throw refuse(": this file is text, and not a workbook");
  auto found = std::ranges::find(tables, sheet, &Table::sheet);
  if (found == tables.end())
    found = std::ranges::find(tables, wanted, [](const Table& t) { return foldText(t.sheet); });
  if (found == tables.end()) {
    found = std::ranges::find(tables, wanted, [](const Table& t) { return std::to_string(t.sheetNumber); });
  }
  if (found == tables.end()) {
    std::vector<std::string> names;
    for (const Table& table : tables) names.push_back(table.sheet);
    throw refuse(" that holds anything; the workbook has " + quotedList(names));
  }
  std::iter_swap(tables.begin(), found);
  tables.resize(1);
}

std::string quotedList(const std::vector<std::string>& names) {
  constexpr std::size_t most = 8;
  std::vector<std::string> quoted;
  for (std::size_t i = 0; i < std::min(names.size(), most); ++i) quoted.push_back('"' + abridged(names[i]) + '"');
  if (names.size() > most) quoted.push_back(fmt::format("{} more", names.size() - most));
  return listInWords(quoted, "and");
}

std::size_t findHeaderRow(const Table& table, const std::function<bool(const std::string&)>& isHeading) {
  constexpr std::size_t longestTitle = 100;
  std::size_t header = 0;
  std::pair<int, int> best{0, 0};
  bool numbersMet = false;
  for (std::size_t row = 0; row < std::min(table.rows.size(), longestTitle); ++row) {
    int accepted = 0;
    int filled = 0;
    for (const TableCell& cell : table.rows[row].cells) {
      numbersMet = numbersMet || cell.number;
      if (cell.empty() || cell.number) continue;
      ++filled;
      accepted += isHeading && isHeading(cell.text);
    }
    const std::pair score{accepted, accepted > 0 || numbersMet ? 0 : filled};
    if (score > best) header = row;
    best = std::max(best, score);
  }
  return header;
}

std::string columnLetters(std::size_t column) {
  const std::string last(1, static_cast<char>('A' + column % 26));
  return column < 26 ? last : columnLetters(column / 26 - 1) + last;
}

}  // namespace gibbsflow
