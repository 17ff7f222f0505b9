#include "core/model/flowsheet/variables.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/messages/suggest.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/model/project/json.hpp"

namespace gibbsflow {
namespace {

/// The dimension of which this is a unit, but not the default one.
const Dimension* convertibleFrom(std::string_view unit) {
  const auto knows = [&](const Dimension* dimension) {
    return dimension != &dim::fraction && hasUnitOf(fmt::format("1 {}", unit), *dimension);
  };
  const auto found = std::ranges::find_if(dim::all(), knows);
  return found != dim::all().end() ? *found : nullptr;
}

}  // namespace

const Value& valueOfVariable(const Value& entry) {
  const Value* value = entry.isObject() ? entry.find("value") : nullptr;
  return value != nullptr ? *value : entry;
}

std::string_view unitOfVariable(const Value& entry) {
  const Value* unit = entry.isObject() ? entry.find("unit") : nullptr;
  return unit != nullptr ? std::string_view(unit->text()) : "";
}

std::shared_ptr<const Dimension> dimensionInUnit(std::string_view unit) {
  const auto lasting = [](const Dimension* known) {
    return std::shared_ptr<const Dimension>(std::shared_ptr<void>(), known);
  };
  if (unit.empty()) return lasting(&dim::none);
  for (const Dimension* known : dim::all()) {
    if (unit == known->unit || unit == known->symbol) return lasting(known);
  }
  return std::make_shared<Dimension>(Dimension{"a plain number", unit, unit, {}});
}

std::vector<Message> checkVariableGroup(const Member& entry, const Project& project) {
  std::vector<Message> messages;
  const auto refuse = [&](std::string tag, const TextSpan& span, std::string text) {
    messages.push_back({Severity::error, std::move(tag), std::move(text), project.placeOf(span)});
  };
  const std::vector<std::string> known{"value", "unit", "note"};
  for (const auto& [key, value, keySpan] : entry.value.members()) {
    if (std::ranges::count(known, key) == 0) {
      refuse(entry.key + "." + key, keySpan, fmt::format("unknown key \"{}\"{}", key, suggestOrList(key, known)));
    } else if (key != "value" &&
               (!value.isText() || (key == "unit" && value.text().find_first_of("\t\r\n") != std::string::npos))) {
      refuse(entry.key + "." + key, value.span,
             fmt::format("{:.80} must be a line of text, in quotes", inlineJson(value)));
    }
  }
  const std::string_view unit = unitOfVariable(entry.value);
  const Dimension* other = convertibleFrom(unit);
  if (other == nullptr || !valueOfVariable(entry.value).isFormula()) return messages;
  if (std::ranges::count(dim::all(), dimensionInUnit(unit).get()) > 0) return messages;
  messages.push_back(
      {Severity::notice, entry.key,
       fmt::format("\"{}\" is only its label: a formula reads tags in default units, such as {}, and is not converted",
                   unit, other->symbol),
       project.placeOf(entry.value.span)});
  return messages;
}

}  // namespace gibbsflow
