#pragma once

#include <map>
#include <set>

#include "core/import/table.hpp"

namespace gibbsflow::workbooks {

/// What FreeXL does not tell of a sheet, and without which it would be misread.
struct XlsSheetRecords {
  bool hidden = false;
  std::set<std::size_t> hiddenRows;
  /// By row and column: the saved values of formulas, errors, and numbers as their formats show them.
  std::map<std::pair<std::size_t, std::size_t>, TableCell> cells;
};

struct XlsRecords {
  bool encrypted = false;
  std::size_t extent = 0;  ///< the cells that the sheets claim, for each of which FreeXL takes memory
  std::vector<XlsSheetRecords> sheets;
};

/// From the workbook's stream in a file of Excel 5 to 2003. Throws Damaged.
XlsRecords readXlsRecords(std::string_view stream);

}  // namespace gibbsflow::workbooks
