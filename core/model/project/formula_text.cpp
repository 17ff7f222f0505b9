#include "core/model/project/formula_text.hpp"

#include <algorithm>

#include "core/model/project/project.hpp"

namespace gibbsflow {
namespace {

bool isDigit(char c) {
  return c >= '0' && c <= '9';
}

bool isLetter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || static_cast<unsigned char>(c) >= 0x80;
}

bool isQuote(char c) {
  return c == '"' || c == '\'';
}

bool isPlain(std::string_view word) {
  return std::all_of(word.begin(), word.end(), [](char c) { return isLetter(c) || isDigit(c) || c == '.'; });
}

/// Past a number such as 1.5e-3, so that its exponent is not taken for a name.
std::size_t endOfNumber(std::string_view text, std::size_t at) {
  while (at < text.size() && (isDigit(text[at]) || text[at] == '.')) ++at;
  if (at + 1 >= text.size() || (text[at] != 'e' && text[at] != 'E')) return at;
  const std::size_t digits = at + (text[at + 1] == '+' || text[at + 1] == '-' ? 2 : 1);
  return digits < text.size() && isDigit(text[digits]) ? endOfNumber(text, digits) : at;
}

}  // namespace

std::vector<FormulaReference> findReferences(std::string_view formula) {
  std::vector<FormulaReference> references;
  for (std::size_t at = 0; at < formula.size();) {
    if (isQuote(formula[at])) {
      at = std::min(formula.find(formula[at], at + 1), formula.size() - 1) + 1;
      continue;
    }
    if (!isLetter(formula[at]) && formula[at] != '[') {
      at = isDigit(formula[at]) ? endOfNumber(formula, at) : at + 1;
      continue;
    }
    FormulaReference reference{at, at, ""};
    while (at < formula.size()) {
      const bool startsPart = at == reference.begin || formula[at - 1] == '.';
      const std::size_t close = formula[at] == '[' && startsPart ? formula.find(']', at) : std::string_view::npos;
      if (close != std::string_view::npos) {
        reference.tag += formula.substr(at + 1, close - at - 1);
        at = close + 1;
      } else if (isPlain(formula.substr(at, 1))) {
        reference.tag += formula[at++];
      } else {
        break;
      }
    }
    reference.end = at;
    const std::size_t next = formula.find_first_not_of(' ', at);
    if (at == reference.begin) {
      ++at;  // a bracket that never closes, which the parser will report
    } else if (next == std::string_view::npos || formula[next] != '(') {
      references.push_back(std::move(reference));
    }
  }
  return references;
}

std::string tagInFormula(std::string_view tag) {
  const auto [name, path] = splitTag(tag);
  if (!isPlain(path)) return "[" + std::string(tag) + "]";
  if (isPlain(name) && !name.empty() && !isDigit(name.front())) return std::string(tag);
  return "[" + std::string(name) + "]" + std::string(tag.substr(name.size()));
}

std::string renameInFormula(std::string_view formula, std::string_view from, std::string_view to) {
  std::string result;
  std::size_t copied = 0;
  for (const FormulaReference& reference : findReferences(formula)) {
    if (splitTag(reference.tag).name != from) continue;
    result += formula.substr(copied, reference.begin - copied);
    result += tagInFormula(std::string(to) + reference.tag.substr(from.size()));
    copied = reference.end;
  }
  return result + std::string(formula.substr(copied));
}

}  // namespace gibbsflow
