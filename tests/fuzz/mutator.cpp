#include "tests/fuzz/mutator.hpp"

#include <algorithm>

namespace gibbsflow::fuzz {
namespace {

constexpr std::string_view values[] = {
    "0",        "-1",       "1",    "100", "0.5", "1e308", "1e-320", "-0",    "1e999", "4294967297", "3,000",
    "0,045",    "null",     "true", "[]",  "{}",  "[0]",   "[[1]]",  "\"\"",  "\"=\"", "\"=1/0\"",   "\"=T1.volume\"",
    "\"rest\"", "\"20 %\"", "pan",  "<45", ">45", "45-63", "#200",   "3/8\"", "1/0\"", "µm",         "mesh",
    "phi",      "d50",      "%",    "NaN", ""};
constexpr std::string_view marks[] = {"\"", "\\", ",",        ";",    "\t",      "\n",      "\r",     " ", ".",
                                      "[",  "]",  "(",        "{",    "}",       "/*",      "//",     "=", "e",
                                      "-",  "°",  "\xFF\xFE", "\xC3", {"\0", 1}, "\\u0000", "\\ud800"};
constexpr std::string_view separators = ",;\t\n:{}[]<>";

}  // namespace

std::pair<std::size_t, std::size_t> Mutator::piece(const std::string& text, std::string_view stops) {
  const std::size_t start = text.find_last_of(stops, below(text.size() + 1)) + 1;
  return {start, std::min(text.find_first_of(stops, start), text.size()) - start};
}

void Mutator::mutate(std::string& text, const std::string& other) {
  const auto [start, length] = piece(text, separators);
  const auto [line, lineLength] = piece(text, "\n");
  const auto [from, count] = piece(other, separators);
  const std::size_t at = below(text.size() + 1);
  const std::size_t kind = below(16);
  if (kind < 6) {
    text.replace(start, length, values[below(std::size(values))]);
  } else if (kind < 9) {
    text.replace(start, length, other.substr(from, count));
  } else if (kind < 11) {
    text.erase(line, lineLength + 1);
  } else if (kind == 11) {
    text.insert(piece(text, "\n").first, text.substr(line, lineLength + 1));
  } else if (kind < 14) {
    text.insert(at, marks[below(std::size(marks))]);
  } else if (kind == 14) {
    text.replace(at, below(4), below(2), static_cast<char>(random_()));
  } else {
    text.resize(at);
  }
}

std::string Mutator::mutantOf(const std::vector<std::string>& seeds) {
  std::string text = seeds[below(seeds.size())];
  do {
    mutate(text, seeds[below(seeds.size())]);
  } while (below(2) == 0);
  return text;
}

}  // namespace gibbsflow::fuzz
