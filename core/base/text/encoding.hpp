#pragma once

#include <string>
#include <string_view>

namespace gibbsflow {

/// Valid UTF-8 with \n line ends and no trailing NULs, from UTF-8 or UTF-16 (either byte order, with or without a
/// byte-order mark) or, failing those, Windows-1252.
std::string decodeText(std::string_view bytes);

void appendUtf8(std::string& text, char32_t character);

/// Removes the first character from `text`, which is not empty. A byte that is not UTF-8 is read as Windows-1252.
char32_t takeCharacter(std::string_view& text);

}  // namespace gibbsflow
