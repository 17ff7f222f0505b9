#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/import/table.hpp"

namespace gibbsflow {

/// In hours, of "6:00", "36:30:15", "90 min", "1 d 6 h", "2 days 06:00:00" or "PT6H". A bare number is none.
std::optional<double> durationIn(std::string_view text, DecimalMark mark = DecimalMark::point);

/// Whether 02/03/2031 starts with the day.
enum class DateOrder { dayFirst, monthFirst };

/// In days since 30 December 1899, as spreadsheets count, of a date with or without the time of day: 2031-03-02T06:00Z,
/// 02.03.2031 06:00, 3/2/31 6:00 PM, 02-Mar-31 06:00:00, March 2, 2031 or 2031年3月2日. An offset from UTC is taken
/// off.
std::optional<double> timestampIn(std::string_view text, DateOrder order = DateOrder::dayFirst);

/// "6:00", with seconds if there are any.
std::string durationText(double hours);
/// "2031-03-02 06:00", with seconds if there are any, and the date alone at midnight.
std::string timestampText(double days);

/// Whether a heading is that of a column of times: "Timestamp", "Date/Time (UTC)", "time (h)", "Datum".
bool isTimeHeading(std::string_view heading);

struct TimeColumn {
  /// One to each row from the first that was asked for. Timestamps count from the first of them.
  std::vector<std::optional<double>> hours;
  std::optional<std::string> origin;  ///< that first one, if they are timestamps
  /// What was assumed, and an error for each cell that is neither a time nor empty.
  std::vector<Message> messages;
};

/// Reads numbers in `unit` (hours, if it is empty), durations, timestamps, a spreadsheet's serial numbers for dates,
/// or dates with the time of day in the next column.
TimeColumn readTimeColumn(const Table& table, std::size_t column, std::size_t firstRow, std::string_view unit = {});

}  // namespace gibbsflow
