#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/base/value.hpp"

namespace gibbsflow {

/// Each cell is a number, a text, or null where there is no value.
using Row = std::vector<Value>;

struct ReportColumn {
  std::string title;
  std::string unit;

  /// "d50 (µm)"
  std::string heading() const;
};

/// A chart of some of a table's columns against one of them.
struct ReportChart {
  enum class Kind {
    curves,
    profile,  ///< against a column of names
    parity,   ///< points, with the line on which both axes are equal
    bars,     ///< one to a row, against a column of names
  };
  struct Series {
    std::size_t column = 0;
    std::size_t firstRow = 0;
    std::size_t rows = 0;  ///< 0 for all
    std::string name;      ///< by default the column's heading
  };

  Kind kind = Kind::curves;
  std::string title;
  std::size_t across = 0;  ///< the column that the series are drawn against
  std::vector<Series> series;
  std::string valueTitle;  ///< of the axis of values; by default the first series' heading
  bool logarithmic = false;
  bool toHundred = false;  ///< the values are per cent of a whole
};

struct ReportTable {
  using RowVisitor = std::function<void(const Row&)>;

  std::string name;
  std::vector<ReportColumn> columns;
  std::vector<Row> rows;
  std::vector<ReportChart> charts;
  /// Stands in for `rows` where they may be too many to hold.
  std::function<void(const RowVisitor&)> streamRows;

  void forEachRow(const RowVisitor& visit) const;
};

/// A number to this many significant digits, a text as it is, or nothing.
std::string cellText(const Value& cell, int digits = 12);

/// In aligned columns, for a terminal.
std::string tableText(const ReportTable& table);

}  // namespace gibbsflow
