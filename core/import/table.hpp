#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/messages/message.hpp"
#include "core/base/text/written_number.hpp"

namespace gibbsflow {

struct TableCell {
  std::string text;              ///< without quotes and outer spaces; a sheet shows "25 %", "6:00", ISO dates
  std::optional<double> number;  ///< when the cell is a number and nothing else, but for a unit in its format
  DecimalMark mark = DecimalMark::unknown;  ///< what its column, or else its table, uses

  bool empty() const { return text.empty(); }
  /// The text with its leading number rewritten for the reader of quantities: "1.200,5 m3" gives "1200.5 m3".
  /// A number that stays ambiguous, such as 3,000, is left as written.
  std::string quantityText() const;
};

struct TableRow {
  int line = 0;                  ///< of the file, or the spreadsheet's row; from 1
  std::vector<TableCell> cells;  ///< up to the last that is not empty
  bool hidden = false;           ///< in the spreadsheet, by hand or by a filter
};

/// Delimited text, or one sheet of a workbook. Empty rows are left out.
struct Table {
  std::string file;
  std::string sheet;                               ///< empty for text
  char delimiter = 0;                              ///< a space for columns set apart by spaces; 0 for a sheet
  DecimalMark decimalMark = DecimalMark::unknown;  ///< of most of its text
  std::vector<TableRow> rows;
  int sheetNumber = 0;  ///< its place in the workbook, from 1
  bool hidden = false;

  /// An empty cell beyond the end of a row, or of the table.
  const TableCell& cell(std::size_t row, std::size_t column) const;
  /// For a message about a cell. Its column counts cells, from 1.
  Place place(std::size_t row, std::size_t column) const;
  /// "text with semicolons and decimal commas", or "sheet Results".
  std::string format() const;
};

/// The sheets that hold anything, visible ones first; text gives one. The format is told from the bytes, and `name`
/// serves only in messages. Throws InputError if there is nothing, or past a limit.
std::vector<Table> parseTables(std::string_view bytes, const std::string& name);
std::vector<Table> readTables(const std::filesystem::path& path);

/// Leaves only the sheet with this name or number; all, if it is empty. Throws InputError, with the sheets that there
/// are.
void keepSheet(std::vector<Table>& tables, std::string_view sheet);

/// The row of column headings under any title: the first of those with the most cells that `isHeading` accepts or,
/// if it accepts none, the first of the fullest rows above the first number.
std::size_t findHeaderRow(const Table& table, const std::function<bool(const std::string&)>& isHeading = {});

/// "A", "B" and "C", for a message; of many, the first few and a count.
std::string quotedList(const std::vector<std::string>& names);

/// A, B, … Z, AA, from 0.
std::string columnLetters(std::size_t column);

}  // namespace gibbsflow
