#include "core/studies/settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "core/model/flowsheet/editing.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/model/project/json.hpp"

namespace gibbsflow {
namespace {

constexpr std::string_view toleranceTag = "solver.tolerance";

/// "2.5 ML" with the number 3000 gives "3 ML".
Value inWrittenUnit(const Tag& tag, double number) {
  if (tag.field == nullptr || tag.field->written.isFormula()) return number;
  const std::string& written = tag.field->written.text();
  if (!hasUnitOf(written, *tag.dimension)) return number;
  const std::string unit = written.substr(written.find_first_not_of("+-0123456789.,eE "));
  try {
    const double offset = parseQuantity("0 " + unit, *tag.dimension);
    const double scale = parseQuantity("1 " + unit, *tag.dimension) - offset;
    return fmt::format("{:.14g} {}", (number - offset) / scale, unit);
  } catch (const QuantityError&) {
    return fmt::format("{} {}", number, tag.dimension->unit);
  }
}

Value settingFor(const Tag& tag, const Value& cell) {
  if (cell.isNumber()) return inWrittenUnit(tag, cell.number());
  return tag.field != nullptr && tag.field->kind == Field::Kind::text ? cell : parseTyped(cell.text());
}

}  // namespace

bool isNumeric(const Tag& tag) {
  return tag.field == nullptr || tag.field->kind == Field::Kind::number || tag.constant.isNumber();
}

Range rangeOf(const Tag& tag) {
  return tag.field != nullptr ? tag.field->range : Range{};
}

std::string symbolOf(const Tag& tag) {
  return std::string(tag.dimension->symbol);
}

std::optional<std::string> whyNotSettable(const Tag& tag, const Flowsheet& flowsheet) {
  if (!tag.settable() && tag.field == nullptr) return "this is a result, and only a parameter or a variable can be set";
  for (const Controller& controller : flowsheet.controllers()) {
    if (controller.adjust != tag.text && controller.name != tag.text) continue;
    return fmt::format("the controller \"{0}\" chooses this; change its target, {0}.value, instead", controller.name);
  }
  return std::nullopt;
}

std::optional<double> presentValue(const Tag& tag) {
  return tag.constant.isNumber() ? std::optional(tag.constant.number()) : std::nullopt;
}

Project projectWith(const Flowsheet& flowsheet, const Registry& registry, std::span<const Tag> tags, const Row& cells) {
  Project project = flowsheet.project();
  for (const bool numbers : {false, true}) {  // a choice of model first, since it decides which numbers there are
    for (std::size_t i = 0; i < tags.size(); ++i) {
      if (cells[i].isNull() || cells[i].isNumber() != numbers) continue;
      setParameter(project, registry, tags[i].text, settingFor(tags[i], cells[i]));
    }
  }
  return project;
}

Project projectWith(const Flowsheet& flowsheet, const Registry& registry, std::span<const Setting> settings) {
  std::vector<Tag> tags;
  Row cells;
  for (const Setting& setting : settings) {
    tags.push_back(flowsheet.resolve(setting.tag));
    cells.emplace_back(setting.value);
  }
  return projectWith(flowsheet, registry, tags, cells);
}

double toleranceForSlopes(const Flowsheet& flowsheet) {
  return std::min(flowsheet.settings().tolerance, SolverSettings().tolerance);
}

double toleranceFor(const Study& study) {
  constexpr double forCurves = 1e-6;  // or a case could pass for solved where its neighbour left off
  const double own = study.flowsheet->settings().tolerance;
  if (study.type == StudyType::table || study.type == StudyType::simulate ||
      std::ranges::count(study.inputs, toleranceTag, &Tag::text) > 0)
    return own;
  return study.type == StudyType::sweep ? std::min(own, forCurves) : toleranceForSlopes(*study.flowsheet);
}

Project withStudyTolerance(Project project, const Study& study) {
  const double needed = toleranceFor(study);
  if (needed < study.flowsheet->settings().tolerance) project.set(toleranceTag, needed);
  return project;
}

Value cellOf(std::optional<double> number) {
  return number && std::isfinite(*number) ? Value(*number) : Value();
}

Value cellOf(const TagValue& value) {
  return value.number || value.text.empty() ? cellOf(value.number) : Value(value.text);
}

double roundToDigits(double value, int digits) {
  const std::string text = fmt::format("{:.{}g}", value, digits);
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

}  // namespace gibbsflow
