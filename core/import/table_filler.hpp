#pragma once

#include "core/import/table.hpp"

namespace gibbsflow {

/// Adds cells to the tables of one file, in reading order, and refuses the first that is past a limit.
class TableFiller {
 public:
  void put(Table& table, int line, std::size_t column, TableCell cell);

 private:
  std::size_t cells_ = 0;
};

}  // namespace gibbsflow
