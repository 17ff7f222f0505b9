#include "core/base/messages/suggest.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <vector>

namespace gibbsflow {
namespace {

char lower(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

/// Insertions, deletions, changes and swaps of neighbours, ignoring case.
std::size_t editDistance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> previous(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(previous);
    previous.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] =
          std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (lower(a[i - 1]) == lower(b[j - 1]) ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) row[j] = std::min(row[j], older[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

std::string suggest(std::string_view word, std::span<const std::string> known) {
  constexpr std::size_t longestCompared = 100;
  const std::string* nearest = nullptr;
  const std::size_t tooFar = word.size() / 3 + 2;
  std::size_t least = tooFar;
  for (const std::string& candidate : known) {
    if (std::max(word.size(), candidate.size()) > longestCompared) continue;
    std::size_t distance = editDistance(word, candidate);
    const bool partOfIt = std::min(word.size(), candidate.size()) >= 3 &&
                          (candidate.find(word) != std::string::npos || word.find(candidate) != std::string::npos);
    if (partOfIt) distance = std::min(distance, tooFar - 1);
    if (distance < least) {
      least = distance;
      nearest = &candidate;
    }
  }
  return nearest == nullptr ? "" : fmt::format("; did you mean \"{}\"?", *nearest);
}

std::string suggestOrList(std::string_view word, std::span<const std::string> known) {
  const std::string nearest = suggest(word, known);
  return !nearest.empty() || known.empty() ? nearest : "; use " + listInWords(known, "or");
}

std::string listInWords(std::span<const std::string> words, std::string_view conjunction) {
  constexpr std::size_t most = 16;
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i == most) return fmt::format("{} {} {} more", text, conjunction, words.size() - most);
    if (i > 0) text += i + 1 == words.size() ? fmt::format(" {} ", conjunction) : ", ";
    text += words[i];
  }
  return text;
}

}  // namespace gibbsflow
