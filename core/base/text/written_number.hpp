#pragma once

#include <optional>
#include <string_view>

namespace gibbsflow {

enum class DecimalMark : char { unknown, point, comma };

/// Removes a number from the front of `text`: 12, -1.5e3, 1,5634E-7, 1.234,5 or 1 200. `mark` settles only 1,234 and
/// 1.234; when it is unknown the first is not read and the second is a decimal. On failure `text` is left alone.
std::optional<double> takeWrittenNumber(std::string_view& text, DecimalMark mark);

/// The decimal mark that the number at the front of `text` proves, if any: 0,125 and 1.234,5 prove a comma.
DecimalMark provenDecimalMark(std::string_view text);

inline bool isAsciiDigit(char c) {
  return c >= '0' && c <= '9';
}

}  // namespace gibbsflow
