#include "core/model/parameters/labels.hpp"

#include <algorithm>
#include <utility>

#include "core/base/text/written_number.hpp"
#include "core/model/project/project.hpp"

namespace gibbsflow {
namespace {

/// The abbreviations of the trade, which many declarations share.
constexpr std::pair<std::string_view, std::string_view> abbreviations[]{
    {"a_c", "A/C"},   {"c_s", "C/S"},  {"ssa", "Specific surface"},  {"toc", "TOC"},      {"ua", "UA"},
    {"nacl", "NaCl"}, {"beta4", "β4"}, {"psd", "Size distribution"}, {"na2so4", "Na₂SO₄"}};

bool isCapital(char c) {
  return c >= 'A' && c <= 'Z';
}

bool isSmall(char c) {
  return c >= 'a' && c <= 'z';
}

/// Such as k, k2 or d50, whose case is part of its meaning.
bool isSymbol(std::string_view key) {
  return key.size() <= 1 || isAsciiDigit(key[1]);
}

/// The size that a key such as passing_45 ends in; empty for any other key.
std::string_view sieveOf(std::string_view key) {
  for (const std::string_view stem : {"passing_", "retained_"}) {
    if (key.starts_with(stem) && key.size() > stem.size() && isAsciiDigit(key[stem.size()]))
      return key.substr(stem.size());
  }
  return {};
}

}  // namespace

std::string humanName(std::string_view key) {
  for (const auto& [abbreviation, name] : abbreviations) {
    if (key == abbreviation) return std::string(name);
  }
  std::string name(key);
  if (isSymbol(key)) return name;
  if (!sieveOf(key).empty()) {
    name += " µm";
  } else {
    std::ranges::replace(name, '.', ' ');
  }
  std::ranges::replace(name, '_', ' ');
  if (isSmall(name[0])) name[0] = static_cast<char>(name[0] - 'a' + 'A');
  return name;
}

std::string humanName(const Field& field) {
  return field.label.empty() ? humanName(std::string_view(field.path).substr(field.path.rfind('.') + 1))
                             : std::string(field.label);
}

std::string humanName(const Choice& choice) {
  return choice.label.empty() ? humanName(choice.name) : std::string(choice.label);
}

std::string inPhrase(std::string name) {
  const std::string_view word = std::string_view(name).substr(0, name.find(' '));
  if (word.size() > 1 && isCapital(word[0]) && std::all_of(word.begin() + 1, word.end(), isSmall))
    name[0] = static_cast<char>(name[0] - 'A' + 'a');
  return name;
}

std::string humanPath(std::string_view path) {
  std::string words;
  while (!path.empty()) {
    const bool last = !sieveOf(path).empty() || (path[0] == 'd' && isSymbol(path) && path.size() > 1);  // as d99.5
    const TagParts parts = last ? TagParts{path, {}} : splitTag(path);
    words += (words.empty() ? "" : " ") + inPhrase(humanName(parts.name));
    path = parts.path;
  }
  return words;
}

}  // namespace gibbsflow
