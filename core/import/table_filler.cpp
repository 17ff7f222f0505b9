#include "core/import/table_filler.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/limits.hpp"

namespace gibbsflow {

void TableFiller::put(Table& table, int line, std::size_t column, TableCell cell) {
  if (cell.empty()) return;
  const auto refuse = [&](int limit, const char* what) {
    return InputError("", fmt::format("the table has more than the limit of {} {}", limit, what), {table.file, line});
  };
  if (column >= limits::tableColumns) throw refuse(limits::tableColumns, "columns");
  if (table.rows.empty() || table.rows.back().line != line) table.rows.push_back({line, {}});
  std::vector<TableCell>& cells = table.rows.back().cells;
  if (column >= cells.size()) {
    cells_ += column + 1 - cells.size();
    if (cells_ > limits::tableCells) throw refuse(limits::tableCells, "cells");
    cells.resize(column + 1);
  }
  cells[column] = std::move(cell);
}

Table& addSheet(std::vector<Table>& tables, const std::string& file, std::string name) {
  tables.push_back({.file = file, .sheet = std::move(name), .sheetNumber = static_cast<int>(tables.size()) + 1});
  return tables.back();
}

void hideRow(Table& table, int line) {
  if (!table.rows.empty() && table.rows.back().line == line) table.rows.back().hidden = true;
}

std::vector<Table> visibleFirst(std::vector<Table> tables) {
  std::stable_partition(tables.begin(), tables.end(), [](const Table& table) { return !table.hidden; });
  return tables;
}

}  // namespace gibbsflow
