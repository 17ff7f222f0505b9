#include "core/base/text/written_number.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <string>

namespace gibbsflow {
namespace {

/// A number as written, with `_` for a space or an apostrophe between thousands.
struct Written {
  bool negative = false;
  std::string digits;
  std::string_view exponent;
  std::string_view rest;
};

std::size_t leadingDigits(std::string_view text) {
  return std::find_if_not(text.begin(), text.end(), isAsciiDigit) - text.begin();
}

bool takeThousandsGap(std::string_view& text) {
  for (const std::string_view gap : std::array<std::string_view, 6>{" ", "'", "’", "\u00A0", "\u202F", "\u2009"}) {
    if (text.starts_with(gap) && leadingDigits(text.substr(gap.size())) == 3) {
      text.remove_prefix(gap.size());
      return true;
    }
  }
  return false;
}

Written scan(std::string_view text) {
  Written number;
  for (const std::string_view sign : std::array<std::string_view, 3>{"+", "-", "−"}) {
    if (!text.starts_with(sign)) continue;
    number.negative = sign != "+";
    text.remove_prefix(sign.size());
    break;
  }
  bool whole = true;
  while (!text.empty()) {
    const bool isMark = (text[0] == '.' || text[0] == ',') && text.size() > 1 && isAsciiDigit(text[1]);
    if (isMark || isAsciiDigit(text[0])) {
      whole = whole && !isMark;
      number.digits += text[0];
      text.remove_prefix(1);
    } else if (whole && !number.digits.empty() && takeThousandsGap(text)) {
      number.digits += '_';
    } else {
      break;
    }
  }
  if (whole && (text == "." || text.starts_with(". ") || text.starts_with(".e"))) text.remove_prefix(1);
  if (text.size() > 1 && (text[0] == 'e' || text[0] == 'E')) {
    const std::size_t start = text[1] == '+' || text[1] == '-' ? 2 : 1;
    if (const std::size_t count = leadingDigits(text.substr(start))) number.exponent = text.substr(0, start + count);
  }
  number.rest = text.substr(number.exponent.size());
  return number;
}

/// The digits with a point for the decimal mark and nothing between thousands, if they can be read so.
std::optional<std::string> plainDigits(const Written& number, char decimal) {
  const std::string_view digits = number.digits;
  const std::string_view whole = digits.substr(0, digits.find(decimal));
  const std::string_view fraction = digits.substr(std::min(digits.size(), whole.size() + 1));
  if (digits.empty() || leadingDigits(fraction) != fraction.size()) return std::nullopt;
  const std::size_t lead = leadingDigits(whole);
  if (lead < whole.size() && (lead == 0 || lead > 3 || whole[0] == '0' || !number.exponent.empty())) {
    return std::nullopt;
  }
  std::string plain(whole.substr(0, lead));
  for (std::size_t at = lead; at < whole.size(); at += 4) {
    if (whole[at] != whole[lead] || leadingDigits(whole.substr(at + 1)) != 3) return std::nullopt;
    plain += whole.substr(at + 1, 3);
  }
  return plain.append(".").append(fraction);
}

}  // namespace

std::optional<double> takeWrittenNumber(std::string_view& text, DecimalMark mark) {
  const Written number = scan(text);
  const std::optional<std::string> byPoint = plainDigits(number, '.');
  const std::optional<std::string> byComma = plainDigits(number, ',');
  if (!byPoint && !byComma) return std::nullopt;
  if (byPoint && byComma && mark == DecimalMark::unknown && number.digits.find(',') != std::string::npos) {
    return std::nullopt;
  }
  std::string plain = !byPoint || (byComma && mark == DecimalMark::comma) ? *byComma : *byPoint;
  plain += number.exponent;
  double value = 0;
  if (std::from_chars(plain.data(), plain.data() + plain.size(), value).ec != std::errc()) return std::nullopt;
  text = number.rest;
  return number.negative ? -value : value;
}

DecimalMark provenDecimalMark(std::string_view text) {
  const Written number = scan(text);
  if (std::any_of(number.rest.begin(), number.rest.end(), isAsciiDigit) && !number.rest.starts_with(' ') &&
      !number.rest.starts_with('-')) {
    return DecimalMark::unknown;  // a date or a code
  }
  const bool byPoint = plainDigits(number, '.').has_value();
  if (byPoint == plainDigits(number, ',').has_value()) return DecimalMark::unknown;
  return byPoint ? DecimalMark::point : DecimalMark::comma;
}

}  // namespace gibbsflow
