#include "core/model/flowsheet/effects.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/base/messages/suggest.hpp"
#include "core/model/formulas/formulas.hpp"

namespace gibbsflow {
namespace {

using Reason = std::optional<std::string>;

const Field* fieldAt(const Flowsheet& flowsheet, std::string_view name, std::string_view path) {
  const std::span<const Field> fields = flowsheet.fields(name);
  const auto found = std::ranges::find(fields, path, &Field::path);
  return found != fields.end() ? &*found : nullptr;
}

/// The tag's own field, or that of the list of which it is an item. Null for anything but a parameter.
const Field* fieldOf(const Flowsheet& flowsheet, std::string_view tag) {
  const TagParts parts = splitTag(tag);
  for (const Field& field : flowsheet.fields(parts.name)) {
    const bool list = field.kind == Field::Kind::numbers || field.kind == Field::Kind::rows;
    if (parts.path == field.path || (list && parts.path.starts_with(field.path + "."))) return &field;
  }
  return nullptr;
}

bool isOff(const Flowsheet& flowsheet, std::string_view name, std::string_view flag) {
  const Field* field = fieldAt(flowsheet, name, flag);
  return field != nullptr && field->value.isBoolean() && !field->value.boolean();
}

Reason whyChosenElsewhere(const Flowsheet& flowsheet, std::string_view tag) {
  const auto controller = std::ranges::find(flowsheet.controllers(), tag, &Controller::adjust);
  if (controller == flowsheet.controllers().end()) return std::nullopt;
  return fmt::format("the controller \"{}\" chooses {}", controller->name, tag);
}

/// Of a unit's or a controller's own parameter.
Reason whyIdle(const Flowsheet& flowsheet, std::string_view name, const Field& field) {
  if (Reason reason = whyChosenElsewhere(flowsheet, fmt::format("{}.{}", name, field.path))) return reason;
  if (field.path != "online" && isOff(flowsheet, name, "online")) return fmt::format("{} is off line", name);
  if (field.path != "on" && isOff(flowsheet, name, "on")) return fmt::format("{} is switched off", name);
  if (field.active) return std::nullopt;
  std::string_view group = field.path;
  for (const Field* outer = &field; outer != nullptr && !outer->active && group.find('.') != std::string_view::npos;) {
    group = group.substr(0, group.rfind('.'));
    outer = fieldAt(flowsheet, name, group);
  }
  return fmt::format("{}.{} is switched off", name, group);
}

std::vector<const PlacedUnit*> usersOf(const Flowsheet& flowsheet, std::string_view preset) {
  std::vector<const PlacedUnit*> users;
  for (const PlacedUnit& unit : flowsheet.units()) {
    if (unit.preset != nullptr && unit.own->find("preset")->text() == preset) users.push_back(&unit);
  }
  return users;
}

std::string overriddenBy(const std::vector<std::string>& units, std::string_view path) {
  return fmt::format("{} override{} it with {} own {}", listInWords(units), units.size() == 1 ? "s" : "",
                     units.size() == 1 ? "its" : "their", path);
}

Reason whyIdleInPreset(const Flowsheet& flowsheet, std::string_view tag, const Field& field) {
  const std::vector<const PlacedUnit*> users = usersOf(flowsheet, splitTag(tag).name);
  if (users.empty()) return fmt::format("no unit uses the preset \"{}\"", splitTag(tag).name);
  const std::vector<std::string> overriding = unitsOverriding(flowsheet, tag);
  std::vector<std::string> reasons;
  if (!overriding.empty()) reasons.push_back(overriddenBy(overriding, field.path));
  for (const PlacedUnit* unit : users) {
    if (std::ranges::count(overriding, unit->name) > 0) continue;
    const Field* own = fieldAt(flowsheet, unit->name, field.path);
    Reason reason = own != nullptr ? whyIdle(flowsheet, unit->name, *own)
                                   : fmt::format("{} has a law or form to which it does not apply", unit->name);
    if (!reason) return std::nullopt;
    reasons.push_back(std::move(*reason));
  }
  return listInWords(reasons);
}

/// Leaves aside the formulas that read the tag.
Reason whyIdleItself(const Flowsheet& flowsheet, std::string_view tag) {
  const std::string_view name = splitTag(tag).name;
  const Field* field = fieldOf(flowsheet, tag);
  if (field == nullptr) return std::nullopt;
  return flowsheet.project().sectionOf(name) == Section::presets ? whyIdleInPreset(flowsheet, tag, *field)
                                                                 : whyIdle(flowsheet, name, *field);
}

}  // namespace

std::vector<std::string> unitsOverriding(const Flowsheet& flowsheet, std::string_view tag) {
  std::vector<std::string> names;
  const Field* field = fieldOf(flowsheet, tag);
  if (field == nullptr || field->kind == Field::Kind::group) return names;
  for (const PlacedUnit* unit : usersOf(flowsheet, splitTag(tag).name)) {
    if (flowsheet.project().find(unit->name + "." + field->path) != nullptr) names.push_back(unit->name);
  }
  return names;
}

std::optional<std::string> whyNoEffect(const Flowsheet& flowsheet, std::string_view tag) {
  if (Reason reason = whyChosenElsewhere(flowsheet, tag)) return reason;
  const bool variable = flowsheet.project().sectionOf(tag) == Section::variables;
  Reason reason = variable ? "no formula reads it" : whyIdleItself(flowsheet, tag);
  if (!reason) return std::nullopt;
  // Each formula comes after those that it reads, so one pass finds all that the tag reaches.
  std::set<std::string_view> reached{tag};
  for (const Formula& formula : flowsheet.formulas().all()) {
    const auto isReached = [&](const Formula::Input& input) { return reached.contains(input.tag.text); };
    if (std::ranges::none_of(formula.inputs, isReached)) continue;
    const Reason idle = whyIdleItself(flowsheet, formula.use.tag);
    if (!idle) return std::nullopt;
    if (variable && reached.size() == 1) reason = fmt::format("{} reads it, but {}", formula.use.tag, *idle);
    reached.insert(formula.use.tag);
  }
  return reason;
}

std::vector<Message> effectMessages(const Flowsheet& flowsheet, const std::vector<std::string>& tags) {
  std::vector<Message> messages;
  for (const std::string& tag : tags) {
    if (const Reason reason = whyNoEffect(flowsheet, tag)) {
      messages.push_back({Severity::warning, tag, "changing this has no effect: " + *reason});
    } else if (const std::vector<std::string> overriding = unitsOverriding(flowsheet, tag); !overriding.empty()) {
      messages.push_back({Severity::notice, tag, overriddenBy(overriding, fieldOf(flowsheet, tag)->path)});
    }
  }
  return messages;
}

}  // namespace gibbsflow
