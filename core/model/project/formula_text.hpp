#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gibbsflow {

/// A variable or tag as it stands in a formula.
struct FormulaReference {
  std::size_t begin;
  std::size_t end;
  std::string tag;  ///< without square brackets
};

/// In order of appearance. Function names and numbers are not references.
std::vector<FormulaReference> findReferences(std::string_view formula);

/// The tag as a formula needs it, with square brackets if its name is not a plain word.
std::string tagInFormula(std::string_view tag);

std::string renameInFormula(std::string_view formula, std::string_view from, std::string_view to);

}  // namespace gibbsflow
