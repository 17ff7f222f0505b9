#include "core/model/flowsheet/scenarios.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/messages/suggest.hpp"
#include "core/model/flowsheet/editing.hpp"
#include "core/model/flowsheet/variables.hpp"
#include "core/model/project/json.hpp"

namespace gibbsflow {
namespace {

const Member& findScenario(const Project& project, std::string_view name) {
  std::vector<std::string> names;
  for (const Member& scenario : scenariosOf(project)) {
    if (scenario.key == name) return scenario;
    names.push_back(scenario.key);
  }
  throw InputError(
      "", fmt::format("the project has no scenario \"{}\"{}", name, names.empty() ? "" : suggestOrList(name, names)));
}

std::string inWhich(std::string_view scenario, std::string_view text) {
  return fmt::format("in the scenario \"{}\": {}", scenario, text);
}

/// Whole groups before what is inside them, and a law before its parameters, however the user ordered them.
std::vector<Member> inOrderOfSetting(std::vector<Member> settings) {
  std::ranges::stable_sort(settings, {}, [](const Member& setting) {
    return std::pair(std::ranges::count(setting.key, '.'), !setting.key.ends_with(".model"));
  });
  return settings;
}

/// Collects the settings that turn one project's parameters into another's.
class Differences {
 public:
  Differences(const Project& from, const Project& to, const Registry& registry)
      : from_(from), to_(to), registry_(registry) {}

  Value collect() {
    const Value none = Value::object();
    for (const std::string& name : to_.names()) {
      const Value* before = from_.find(name);
      const Value* after = to_.find(name);
      if (to_.sectionOf(name) != Section::variables) {
        compare(name, before != nullptr ? *before : none, after != nullptr ? *after : none);
      } else if (before != nullptr && *before != *after) {
        settings_[name] = unitOfVariable(*before) == unitOfVariable(*after) ? valueOfVariable(*after) : *after;
      }
    }
    return std::move(settings_);
  }

 private:
  void compare(const std::string& tag, const Value& before, const Value& after) {
    if (before == after) return;
    const bool entry = splitTag(tag).path.empty();
    const auto lost = [&](const Member& member) { return after.find(member.key) == nullptr; };
    const Value* law = after.find("model");
    const bool otherLaw = law != nullptr && (before.find("model") == nullptr || *before.find("model") != *law);
    if (!before.isObject() || !after.isObject() || otherLaw ||
        (!entry && std::ranges::any_of(before.members(), lost))) {
      settings_[tag] = after;
      return;
    }
    for (const Member& member : before.members()) {
      if (lost(member)) settings_[tag + "." + member.key] = whenLeftOut(tag, member.key);
    }
    for (const Member& member : after.members()) {
      const Value* old = before.find(member.key);
      const bool filledGroup = member.value.isObject() && !member.value.members().empty();
      compare(tag + "." + member.key,
              old != nullptr ? *old
              : filledGroup  ? Value::object()
                             : absent(member.value),
              member.value);
    }
  }

  /// Something that differs from the value, null included.
  static Value absent(const Value& value) { return value.isNull() ? Value(false) : Value(); }

  /// A scenario can only set, so it says what leaving the key out would give: the preset's value, the default, or null.
  Value whenLeftOut(const std::string& name, const std::string& key) {
    const Value* preset = to_.find(name + ".preset");
    if (const Value* inherited = preset != nullptr ? to_.find(preset->text() + "." + key) : nullptr) return *inherited;
    if (checked_ == nullptr) checked_ = Flowsheet::check(to_, registry_);
    const std::span<const Field> fields = checked_->fields(name);
    const auto field = std::ranges::find(fields, key, &Field::path);
    return field != fields.end() ? field->fallback : Value();
  }

  const Project& from_;
  const Project& to_;
  const Registry& registry_;
  std::shared_ptr<const Flowsheet> checked_;
  Value settings_ = Value::object();
};

}  // namespace

const std::vector<Member>& scenariosOf(const Project& project) {
  static const Value none;
  const Value* scenarios = project.root().find("scenarios");
  return (scenarios != nullptr ? *scenarios : none).members();
}

std::vector<std::string> tagsOfScenario(const Project& project, std::string_view name) {
  std::vector<std::string> tags;
  for (const Member& scenario : scenariosOf(project)) {
    if (scenario.key != name) continue;
    for (const Member& setting : scenario.value.members()) tags.push_back(setting.key);
  }
  return tags;
}

std::optional<std::string> scenarioNameFault(const Project& project, std::string_view name) {
  if (name.empty()) return "a name may not be empty";
  if (name == baseScenario) return fmt::format("\"{}\" is the project as written", baseScenario);
  if (std::ranges::count(scenariosOf(project), name, &Member::key) > 0)
    return fmt::format("there is already a scenario \"{}\"", name);
  return std::nullopt;
}

Project inScenario(Project project, const Registry& registry, std::string_view name) {
  const auto own = std::ranges::find(scenariosOf(project), name, &Member::key);
  if (name == baseScenario && own == scenariosOf(project).end()) return project;
  const Member scenario = findScenario(project, name);
  const auto refuse = [&](const std::string& tag, const TextSpan& span, std::string_view rule) {
    throw InputError(tag, inWhich(name, rule), project.placeOf(span));
  };
  if (name == baseScenario)
    refuse("scenarios", scenario.keySpan, *scenarioNameFault(project, name) + "; choose another name");
  if (!scenario.value.isObject()) {
    refuse("scenarios", scenario.value.span,
           fmt::format("{:.80} must be a group of tags and their values", inlineJson(scenario.value)));
  }
  for (const Member& setting : inOrderOfSetting(scenario.value.members())) {
    try {
      requireSettable(project, setting.key);
      setParameter(project, registry, setting.key, setting.value);
    } catch (const InputError& error) {
      refuse(setting.key, setting.keySpan, error.messages().front().text);
    }
  }
  return project;
}

void recordScenario(Project& project, const Registry& registry, const std::string& name, const Project& wanted) {
  Value fresh = Differences(project, wanted, registry).collect();
  Value& scenario = project.root()["scenarios"][name];
  // What still holds keeps its place, even where the project has come to agree with it.
  Value kept = Value::object();
  for (const Member& old : scenario.members()) {
    const Value* now = fresh.find(old.key);
    const Value* written = wanted.find(old.key);
    if (now != nullptr) kept[old.key] = *now;
    if (now == nullptr && written != nullptr && *written == old.value) kept[old.key] = old.value;
  }
  for (const Member& setting : fresh.members()) kept[setting.key] = setting.value;
  kept.span = scenario.span;
  scenario = std::move(kept);
}

std::vector<Message> checkScenarios(const Flowsheet& flowsheet, const Registry& registry) {
  std::vector<Message> faults;
  for (const Member& scenario : scenariosOf(flowsheet.project())) {
    try {
      const auto checked = Flowsheet::check(inScenario(flowsheet.project(), registry, scenario.key), registry);
      for (Message message : checked->messages()) {
        if (message.severity != Severity::error || std::ranges::count(flowsheet.messages(), message) > 0) continue;
        message.text = inWhich(scenario.key, message.text);
        const auto setting = std::ranges::find(scenario.value.members(), message.tag, &Member::key);
        if (setting != scenario.value.members().end()) message.place = flowsheet.project().placeOf(setting->keySpan);
        faults.push_back(std::move(message));
      }
    } catch (const InputError& error) {
      faults.push_back(error.messages().front());
    }
  }
  return faults;
}

}  // namespace gibbsflow
