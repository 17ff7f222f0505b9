#include "core/results/reports/input_table.hpp"

#include <algorithm>

#include "core/model/flowsheet/variables.hpp"
#include "core/model/parameters/labels.hpp"
#include "core/studies/settings.hpp"

namespace gibbsflow {
namespace {

std::string sourceOf(const Flowsheet& flowsheet, const std::string& name, const std::string& tag, const Field& field) {
  const auto controller = std::ranges::find(flowsheet.controllers(), tag, &Controller::adjust);
  if (controller != flowsheet.controllers().end()) return "controller " + controller->name;
  const std::string formula = field.written.isFormula() ? "formula " + field.written.text() : "";
  if (field.origin == Field::Origin::preset)
    return "preset " + flowsheet.project().find(name + ".preset")->text() + (formula.empty() ? "" : ", " + formula);
  return field.origin == Field::Origin::unset ? "default" : formula.empty() ? "given" : formula;
}

Value cellFor(const Solution& solution, const std::string& tag, const Field& field) {
  if (field.kind == Field::Kind::flag) return field.value.boolean() ? "yes" : "no";
  const auto choice = std::ranges::find(field.choices, field.value.text(), &Choice::name);
  if (choice != field.choices.end()) return humanName(*choice);
  return field.value.isNull() ? field.written : cellOf(solution.read(solution.flowsheet->resolve(tag)));
}

}  // namespace

ReportTable inputTable(const Solution& solution) {
  const Flowsheet& flowsheet = *solution.flowsheet;
  ReportTable table{"Inputs", {{"Of"}, {"Parameter"}, {"Value"}, {"Unit"}, {"From"}, {"Tag"}}};
  for (const std::string& name : flowsheet.project().names()) {
    const Section section = flowsheet.project().sectionOf(name).value();
    if (section == Section::presets || section == Section::streams) continue;
    if (section == Section::variables) {
      const Tag tag = flowsheet.resolve(name);
      const Field field{.origin = Field::Origin::own, .written = valueOfVariable(*flowsheet.project().find(name))};
      table.rows.push_back(
          {name, "variable", cellOf(solution.read(tag)), symbolOf(tag), sourceOf(flowsheet, name, name, field), name});
    }
    for (const Field& field : flowsheet.fields(name)) {
      const bool holds = !field.value.isNull() || field.written.isText();
      if (!field.active || !holds) continue;
      const std::string tag = name + "." + field.path;
      table.rows.push_back({name, humanPath(field.path), cellFor(solution, tag, field), field.dimension->symbol,
                            sourceOf(flowsheet, name, tag, field), tag});
    }
  }
  return table;
}

}  // namespace gibbsflow
