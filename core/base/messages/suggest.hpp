#pragma once

#include <span>
#include <string>
#include <string_view>

namespace gibbsflow {

/// `; did you mean "x"?` for the known word that is nearest to `word`, or nothing if none is near.
std::string suggest(std::string_view word, std::span<const std::string> known);

/// Like suggest, and where no word is near, the list of them all.
std::string suggestOrList(std::string_view word, std::span<const std::string> known);

/// "a, b and c", cut short when there are many.
std::string listInWords(std::span<const std::string> words, std::string_view conjunction = "and");

}  // namespace gibbsflow
