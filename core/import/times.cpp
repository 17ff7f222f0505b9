#include "core/import/times.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "core/base/text/folding.hpp"
#include "core/import/cell_words.hpp"

namespace gibbsflow {
namespace {

constexpr std::size_t longestTime = 48;  // bytes
constexpr std::chrono::sys_days dayZero = std::chrono::year(1899) / 12 / 30;
constexpr long secondsPerDay = 86'400;
constexpr int firstYearOf1900s = 70;  // of those written with two digits

bool take(std::string_view& text, std::string_view start) {
  if (!text.starts_with(start)) return false;
  text.remove_prefix(start.size());
  return true;
}

void skip(std::string_view& text, std::string_view characters) {
  text.remove_prefix(std::min(text.find_first_not_of(characters), text.size()));
}

std::string_view takeAll(std::string_view& text, std::string_view characters) {
  const std::string_view taken = text.substr(0, text.find_first_not_of(characters));
  text.remove_prefix(taken.size());
  return taken;
}

std::string_view takeDigits(std::string_view& text) {
  return takeAll(text, "0123456789");
}

std::string_view takeLetters(std::string_view& text) {
  return takeAll(text, "abcdefghijklmnopqrstuvwxyz");
}

double valueOf(std::string_view digits) {
  double value = 0;
  for (const char digit : digits) value = 10 * value + (digit - '0');
  return value;
}

/// H:MM, H:MM:SS or H:MM:SS.FFF, in hours.
std::optional<double> takeClock(std::string_view& text) {
  std::string_view rest = text;
  const std::string_view hours = takeDigits(rest);
  if (hours.empty() || !rest.starts_with(':')) return std::nullopt;
  double seconds = 0;
  for (const double scale : {60, 1}) {
    if (!take(rest, ":")) break;
    const std::string_view digits = takeDigits(rest);
    if (digits.size() != 2 || valueOf(digits) >= 60) return std::nullopt;
    seconds += scale * valueOf(digits);
    if (scale == 1 && (take(rest, ".") || take(rest, ","))) {
      const std::string_view fraction = takeDigits(rest);
      seconds += valueOf(fraction) / std::pow(10, fraction.size());
    }
  }
  text = rest;
  return valueOf(hours) + seconds / 3600;
}

std::optional<double> hoursPer(std::string_view unit) {
  constexpr std::pair<double, std::string_view> units[] = {{1.0 / 3600, "s sec secs second seconds"},
                                                           {1.0 / 60, "min mins minute minutes"},
                                                           {1, "h hr hrs hour hours"},
                                                           {24, "d day days"},
                                                           {168, "wk week weeks"}};
  for (const auto& [hours, names] : units) {
    if (isAmongWords(unit, names)) return hours;
  }
  return std::nullopt;
}

/// In hours from midnight UTC, of all that follows a date.
std::optional<double> timeOfDay(std::string_view text) {
  skip(text, " ,t_");
  if (text.empty()) return 0;
  std::optional<double> hours = takeClock(text);
  if (!hours || *hours > 24) return std::nullopt;
  skip(text, " ");
  const bool afternoon = take(text, "pm") || take(text, "p.m.");
  if (afternoon || take(text, "am") || take(text, "a.m.")) hours = std::fmod(*hours, 12) + (afternoon ? 12 : 0);
  skip(text, " ");
  constexpr std::size_t longestZone = 4;  // Z, UTC, AWST
  if (takeLetters(text).size() > longestZone) return std::nullopt;
  if (text.empty()) return hours;
  const int sign = take(text, "+") ? 1 : take(text, "-") ? -1 : 0;
  std::optional<double> offset = takeClock(text);
  if (const std::string_view digits = takeDigits(text); !offset && !digits.empty()) {
    offset = valueOf(digits.substr(0, 2)) + (digits.size() > 2 ? valueOf(digits.substr(2)) / 60 : 0);
  }
  return sign != 0 && offset && text.empty() ? std::optional(*hours - sign * *offset) : std::nullopt;
}

/// From 1; 0 for any other word.
unsigned monthNamed(std::string_view word) {
  constexpr std::string_view months[] = {"jan ene", "feb fev",     "mar mrz", "apr abr avr", "may mai", "jun",
                                         "jul",     "aug ago aou", "sep set", "oct okt out", "nov",     "dec dez dic"};
  const auto* found = std::ranges::find_if(months, [&](auto names) { return isAmongWords(word.substr(0, 3), names); });
  return found == std::end(months) ? 0 : static_cast<unsigned>(found - months) + 1;
}

std::optional<std::chrono::sys_days> takeDate(std::string_view& text, DateOrder order) {
  std::vector<std::string_view> numbers;
  unsigned month = 0;
  while (numbers.size() + (month > 0 ? 1 : 0) < 3) {
    skip(text, " -/.,");
    const std::string_view digits = takeDigits(text);
    const std::string_view word = digits.empty() ? takeLetters(text) : "";
    if (digits.size() == 8 && numbers.empty() && month == 0) {
      numbers = {digits.substr(0, 4), digits.substr(4, 2), digits.substr(6)};
    } else if (!digits.empty() && digits.size() <= 4) {
      numbers.push_back(digits);
    } else if (month == 0 && monthNamed(word) > 0) {
      month = monthNamed(word);
    } else if (!isAmongWords(word.substr(0, 3), "mon tue wed thu fri sat sun st nd rd th de")) {
      return std::nullopt;
    }
    for (const std::string_view sign : {"年", "月", "日", "년", "월", "일"}) take(text, sign);
  }
  const bool yearFirst = numbers.front().size() == 4;
  const std::string_view yearDigits = yearFirst ? numbers.front() : numbers.back();
  numbers.erase(yearFirst ? numbers.begin() : numbers.end() - 1);
  if (!yearFirst && order == DateOrder::dayFirst) std::ranges::reverse(numbers);
  if (yearDigits.size() % 2 != 0 || numbers.front().size() > 2 || numbers.back().size() > 2) return std::nullopt;
  int year = static_cast<int>(valueOf(yearDigits));
  if (yearDigits.size() == 2) year += year < firstYearOf1900s ? 2000 : 1900;
  if (month == 0) month = static_cast<unsigned>(valueOf(numbers.front()));
  const auto date = std::chrono::year(year) / std::chrono::month(month) / static_cast<int>(valueOf(numbers.back()));
  return date.ok() ? std::optional<std::chrono::sys_days>(date) : std::nullopt;
}

}  // namespace

std::optional<double> durationIn(std::string_view text, DecimalMark mark) {
  if (text.size() > longestTime) return std::nullopt;
  const std::string folded = foldText(stripSpaces(text));
  text = folded;
  const double sign = take(text, "-") ? -1 : 1;
  const bool iso = take(text, "p");
  std::optional<double> hours;
  bool clockPart = false;  // where m is the minute, and neither the month nor the metre
  for (; !text.empty(); skip(text, " ,")) {
    clockPart = (iso && take(text, "t")) || clockPart;
    if (const std::optional<double> clock = takeClock(text)) {
      skip(text, " ");
      return text.empty() || hoursPer(text) == 1 ? std::optional(sign * (hours.value_or(0) + *clock)) : std::nullopt;
    }
    const std::optional<double> number = takeWrittenNumber(text, iso ? DecimalMark::point : mark);
    skip(text, " ");
    const std::string_view unit = iso ? text.substr(0, 1) : takeLetters(text);
    if (iso) text.remove_prefix(unit.size());
    const std::optional<double> scale = hoursPer(unit == "m" && clockPart ? "min" : unit);
    if (!number || !scale || *number < 0) return std::nullopt;
    hours = hours.value_or(0) + *number * *scale;
    clockPart = clockPart || !iso;
  }
  return hours && std::isfinite(*hours) ? std::optional(sign * *hours) : std::nullopt;
}

std::optional<double> timestampIn(std::string_view text, DateOrder order) {
  if (text.size() > longestTime) return std::nullopt;
  const std::string folded = foldText(stripSpaces(text));
  text = folded;
  const std::optional<std::chrono::sys_days> date = takeDate(text, order);
  const std::optional<double> hours = date ? timeOfDay(text) : std::nullopt;
  return hours ? std::optional(static_cast<double>((*date - dayZero).count()) + *hours / 24) : std::nullopt;
}

std::string durationText(double hours) {
  const long milliseconds = std::lround(std::abs(hours) * 3'600'000);
  std::string text =
      fmt::format("{}{}:{:02}", hours < 0 ? "-" : "", milliseconds / 3'600'000, milliseconds / 60'000 % 60);
  if (milliseconds % 60'000 != 0) text += fmt::format(":{:02}", milliseconds / 1000 % 60);
  if (milliseconds % 1000 != 0) text += fmt::format(".{:03}", milliseconds % 1000);
  return text;
}

std::string timestampText(double days) {
  const std::chrono::seconds since(std::lround(days * secondsPerDay));
  const auto midnight = std::chrono::floor<std::chrono::days>(since);
  const std::chrono::year_month_day date(dayZero + midnight);
  std::string text = fmt::format("{}-{:02}-{:02}", int{date.year()}, unsigned{date.month()}, unsigned{date.day()});
  const long seconds = (since - midnight).count();
  if (seconds != 0) text += fmt::format(" {:02}:{:02}", seconds / 3600, seconds / 60 % 60);
  if (seconds % 60 != 0) text += fmt::format(":{:02}", seconds % 60);
  return text;
}

bool isTimeHeading(std::string_view heading) {
  constexpr std::string_view times =
      "time times timestamp timestamps datetime date dates ts utc epoch sampled day days week month year hour hours "
      "zeit zeitstempel uhrzeit datum temps heure horodatage fecha hora tiempo data tempo время дата 时间 日期 時刻 "
      "日時 日付";
  constexpr std::string_view others =
      "stamp and of the local gmt start end from to sample sampling survey shift elapsed excel serial unix iso number "
      "no h hr hrs min s d dd mm yy yyyy hh ss";
  return saysOnly(heading, times, others);
}

}  // namespace gibbsflow
