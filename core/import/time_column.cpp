#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/text/folding.hpp"
#include "core/import/cell_words.hpp"
#include "core/import/times.hpp"

namespace gibbsflow {
namespace {

constexpr std::size_t mostErrors = 10;

/// A way to write dates as plain numbers. Its range is about 1980 to 2100, where no run of hours starts.
struct Serial {
  double first;
  double last;
  double perDay;
  double zero;  ///< in a spreadsheet's days
  std::string_view name;
};
constexpr double unixZero = 25'569;
constexpr Serial serials[] = {{29'000, 73'000, 1, 0, "a spreadsheet's dates, in days"},
                              {3e8, 4.1e9, 86'400, unixZero, "Unix times, in seconds"},
                              {3e11, 4.1e12, 86'400'000, unixZero, "Unix times, in milliseconds"}};

class ColumnReader {
 public:
  ColumnReader(const Table& table, std::size_t column, std::size_t firstRow) : table_(table), column_(column) {
    for (std::size_t row = firstRow; row < table.rows.size(); ++row) rows_.push_back(row);
  }

  TimeColumn read(std::string_view unit) {
    const auto first = std::ranges::find_if(rows_, [&](std::size_t row) { return !isGap(cell(row).text); });
    if (first == rows_.end()) return {std::vector<std::optional<double>>(rows_.size())};
    first_ = *first;
    if (isTimestamp(cell(first_))) {
      countFromFirst(timestamps(orderOfDates()));
    } else if (const Serial* serial = unit.empty() ? serialOfAll() : nullptr) {
      say(Severity::notice, first_,
          fmt::format("these numbers were read as {}; if they are hours, say so with (h) in the heading",
                      serial->name));
      countFromFirst(eachCell([&](std::size_t row) -> std::optional<double> {
        return cell(row).number ? std::optional(serial->zero + *cell(row).number / serial->perDay) : std::nullopt;
      }));
    } else {
      readDurations(unit.empty() ? "h" : unit);
    }
    return std::move(result_);
  }

 private:
  using Times = std::vector<std::optional<double>>;

  const TableCell& cell(std::size_t row) const { return table_.cell(row, column_); }

  void say(Severity severity, std::size_t row, std::string text) {
    result_.messages.push_back({severity, "", std::move(text), table_.place(row, column_)});
  }

  Times eachCell(const std::function<std::optional<double>(std::size_t)>& read) const {
    Times times;
    for (const std::size_t row : rows_) times.push_back(read(row));
    return times;
  }

  void refuseUnread(const Times& times, std::string_view rule) {
    for (std::size_t i = 0; i < times.size() && result_.messages.size() < mostErrors; ++i) {
      const std::string& text = cell(rows_[i]).text;
      if (!times[i] && !isGap(text)) say(Severity::error, rows_[i], fmt::format("\"{}\" {}", abridged(text), rule));
    }
  }

  static bool isTimestamp(const TableCell& cell) {
    return timestampIn(cell.text) || timestampIn(cell.text, DateOrder::monthFirst);
  }

  const Serial* serialOfAll() const {
    const auto* found = std::ranges::find_if(serials, [&](const Serial& serial) {
      return cell(first_).number && std::ranges::all_of(rows_, [&](std::size_t row) {
               const double number = cell(row).number.value_or(serial.first);
               return number >= serial.first && number <= serial.last;
             });
    });
    return found != std::end(serials) ? found : nullptr;
  }

  Times timestamps(DateOrder order) const {
    const auto withClock = [&](std::size_t row) {
      const std::string& next = table_.cell(row, column_ + 1).text;
      return next.find(':') != std::string::npos ? timestampIn(cell(row).text + " " + next, order) : std::nullopt;
    };
    const bool split = withClock(first_).has_value();
    return eachCell([&](std::size_t row) { return split ? withClock(row) : timestampIn(cell(row).text, order); });
  }

  /// By the dates that only one order can read; or else the order in which they rise, over the shorter span.
  DateOrder orderOfDates() {
    const Times byDay = timestamps(DateOrder::dayFirst);
    const Times byMonth = timestamps(DateOrder::monthFirst);
    const auto unread = [](const Times& times) { return std::ranges::count(times, std::optional<double>()); };
    if (byDay == byMonth || unread(byDay) != unread(byMonth)) {
      return unread(byDay) <= unread(byMonth) ? DateOrder::dayFirst : DateOrder::monthFirst;
    }
    const auto disorderAndSpan = [](Times times) {
      std::erase(times, std::nullopt);
      const auto [first, last] = std::ranges::minmax(times);
      return std::pair(!std::ranges::is_sorted(times), *last - *first);
    };
    const auto [dayDisorder, daySpan] = disorderAndSpan(byDay);
    const auto [monthDisorder, monthSpan] = disorderAndSpan(byMonth);
    const bool sameHours = std::abs(daySpan - monthSpan) < 0.5;  // they differ by whole days
    const bool monthFirst = !sameHours && std::pair(monthDisorder, monthSpan) < std::pair(dayDisorder, daySpan);
    say(sameHours ? Severity::notice : Severity::warning, first_,
        fmt::format("dates such as \"{}\" could start with the day or the month; the {} was assumed. Write them as "
                    "year-month-day to say otherwise",
                    cell(first_).text, monthFirst ? "month" : "day"));
    return monthFirst ? DateOrder::monthFirst : DateOrder::dayFirst;
  }

  void countFromFirst(Times days) {
    refuseUnread(days, "is no date and time, as the first of this column is");
    const auto first = std::ranges::find_if(days, [](const auto& each) { return each.has_value(); });
    if (first != days.end()) {
      const double origin = **first;
      result_.origin = timestampText(origin);
      constexpr double tenthsOfSeconds = 36'000;  // in an hour; days hold no finer time exactly
      for (std::optional<double>& each : days) {
        if (each) each = std::round(24 * (*each - origin) * tenthsOfSeconds) / tenthsOfSeconds;
      }
    }
    result_.hours = std::move(days);
  }

  void readDurations(std::string_view unit) {
    const std::optional<double> scale = durationIn(fmt::format("1 {}", unit));
    result_.hours = eachCell([&](std::size_t row) -> std::optional<double> {
      if (const auto hours = durationIn(cell(row).text, cell(row).mark)) return hours;
      return cell(row).number && scale ? std::optional(*cell(row).number * *scale) : std::nullopt;
    });
    refuseUnread(result_.hours, scale
                                    ? "is no time: write hours, a duration such as 90 min or 1:30, or dates throughout"
                                    : fmt::format("is no time, since \"{}\" is no unit of time", unit));
  }

  const Table& table_;
  std::size_t column_;
  std::vector<std::size_t> rows_;
  std::size_t first_ = 0;  // that is no gap
  TimeColumn result_;
};

}  // namespace

TimeColumn readTimeColumn(const Table& table, std::size_t column, std::size_t firstRow, std::string_view unit) {
  return ColumnReader(table, column, firstRow).read(unit);
}

}  // namespace gibbsflow
