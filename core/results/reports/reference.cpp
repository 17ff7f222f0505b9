#include "core/results/reports/reference.hpp"

#include <fmt/core.h>

#include <map>

#include "core/model/flowsheet/declarations.hpp"
#include "core/model/flowsheet/editing.hpp"
#include "core/model/flowsheet/liquor_law_choice.hpp"
#include "core/model/project/json.hpp"

namespace gibbsflow {
namespace {

std::string defaultOf(const Field& field) {
  if (field.required) return "required";
  if (field.optionalGroup) return "left out";
  if (field.fallback.isNumber()) return fmt::format("{:.6g}", field.fallback.number());
  return field.fallback.isNull()   ? ""
         : field.fallback.isText() ? "`" + field.fallback.text() + "`"
                                   : inlineJson(field.fallback);
}

std::string rowOf(const Field& field) {
  std::string meaning(field.help);
  if (field.kind == Field::Kind::numbers || field.kind == Field::Kind::rows) meaning += " (a list)";
  for (const Choice& choice : field.choices) meaning += fmt::format("<br>`{}`: {}", choice.name, choice.help);
  return fmt::format("| `{}` | {} | {} | {} | {} | {} |\n", field.path, field.condition, field.dimension->symbol,
                     defaultOf(field), field.range.describe(dim::none), meaning);
}

/// A top-level group that an earlier section has in the very same form is not repeated.
class Tables {
 public:
  std::string of(std::string_view section, const std::vector<Field>& fields) {
    std::vector<std::pair<std::string, std::string>> groups;
    for (const Field& field : fields) {
      const std::string top(splitTag(field.path).name);
      if (top == "type" || top == "preset" || top == "note") continue;
      if (groups.empty() || groups.back().first != top) groups.emplace_back(top, "");
      groups.back().second += rowOf(field);
    }
    std::string rows;
    for (const auto& [key, text] : groups) {
      const auto [first, fresh] = seen_.try_emplace(text, section);
      const bool oneRow = text.find('\n') + 1 == text.size();
      rows += fresh || oneRow ? text : fmt::format("| `{0}` | | | | | As for [{1}](#{1}) |\n", key, first->second);
    }
    return rows.empty()
               ? ""
               : "\n| Parameter | Applies | Unit | Default | Range | Meaning |\n|---|---|---|---|---|---|\n" + rows;
  }

 private:
  std::map<std::string, std::string_view> seen_;
};

template <typename Results>
std::string resultTable(const Results& results) {
  std::string rows;
  for (const auto& result : results)
    rows += fmt::format("| `{}` | {} | {} |\n", result.key, result.dimension->symbol, result.help);
  return rows.empty() ? "" : "\n| Result | Unit | Meaning |\n|---|---|---|\n" + rows;
}

}  // namespace

std::string parameterReference(const Registry& registry) {
  std::string text =
      "# Parameters and results\n\n"
      "`gibbsflow reference` prints this page from the declarations in the code. A tag is a name, a dot and a path "
      "from\n"
      "these tables. A `1` in a path stands for any item of a list. Every unit also takes `type`, `preset` and "
      "`note`.\n";
  Tables tables;
  for (const UnitType& type : registry) {
    text += fmt::format("\n## {}\n\n{}.{}\n", type.name, type.help,
                        type.hasContents ? " Every [stream result](#streams) also reads from its contents." : "");
    text += tables.of(type.name, surveyUnit(type)) + resultTable(type.results);
  }
  text += "\n## Streams\n" + tables.of("streams", surveyParameters(declareStream)) + resultTable(streamProperties());
  text += "\n## Controllers\n" + tables.of("controllers", surveyController());
  text += "\n## liquor_laws\n" + tables.of(liquorLawsName, surveyLiquorLaws());
  text += "\n## size_grid\n" + tables.of("size_grid", surveyParameters(declareSizeGrid));
  return text + "\n## solver\n" + tables.of("solver", surveyParameters(declareSolver)) + resultTable(solverResults());
}

}  // namespace gibbsflow
