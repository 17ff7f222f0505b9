#pragma once

#include <string>
#include <string_view>

namespace gibbsflow {

/// For matching what people type: lower case, no accents, `u` for either mu, and the ASCII form of every space, dash,
/// quote, superscript and full-width character.
std::string foldText(std::string_view text);

/// Without spaces of any kind at either end.
std::string_view stripSpaces(std::string_view text);

/// At most about `length` bytes of it on one line, for a message.
std::string abridged(std::string_view text, std::size_t length = 60);

}  // namespace gibbsflow
