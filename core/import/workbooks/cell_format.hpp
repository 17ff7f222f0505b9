#pragma once

#include <map>
#include <string>

#include "core/import/table.hpp"

namespace gibbsflow::workbooks {

/// What a number in a workbook means shows only in its format: 0.25 may be 25 %, or six hours.
struct CellFormat {
  enum class Kind { plain, percent, date, duration };

  Kind kind = Kind::plain;
  std::string unit;  ///< a unit of measure that is shown after a plain number
};

/// Excel's number formats by their ids: the built-in ones of every language, and those that a workbook defines.
class CellFormats {
 public:
  void define(int id, std::string_view code);
  CellFormat operator[](int id) const;

 private:
  std::map<int, CellFormat> defined_;
};

/// The cell as it is shown, but with all its digits. Days count from 1900 unless `from1904`.
TableCell numberCell(double number, const CellFormat& format, bool from1904 = false);

/// Trimmed, and valid UTF-8 whatever it was.
TableCell textCell(std::string_view text);

/// The text of a formula's cell that was saved without its value.
inline constexpr std::string_view notCalculated = "#NOT CALCULATED";

}  // namespace gibbsflow::workbooks
