#pragma once

#include "core/import/table.hpp"

namespace gibbsflow {

/// Adds cells to the tables of one file, in reading order, and refuses the first that is past a limit.
class TableFiller {
 public:
  static constexpr int lastLine = 1 << 30;

  void put(Table& table, int line, std::size_t column, TableCell cell);

 private:
  std::size_t cells_ = 0;
};

/// Adds a workbook's next sheet.
Table& addSheet(std::vector<Table>& tables, const std::string& file, std::string name);
/// Marks the row that was filled last, if it is on this line.
void hideRow(Table& table, int line);
std::vector<Table> visibleFirst(std::vector<Table> tables);

}  // namespace gibbsflow
