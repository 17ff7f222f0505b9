#include "core/import/table_filler.hpp"

#include <fmt/core.h>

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

}  // namespace gibbsflow
