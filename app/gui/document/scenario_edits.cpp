#include "app/gui/document/scenario_edits.hpp"

#include <algorithm>

#include "app/gui/text.hpp"
#include "core/model/flowsheet/scenarios.hpp"

namespace gibbsflow::gui {
namespace {

bool holdsParameters(const Project& project, std::string_view key) {
  constexpr Section sections[]{Section::presets, Section::units, Section::variables, Section::controllers};
  return project.sectionOf(key) == Section::settings ||
         std::ranges::any_of(sections, [key](Section section) { return keyOf(section) == key; });
}

bool sameAt(const Project& one, const Project& other, std::string_view key) {
  const Value* first = one.root().find(key);
  const Value* second = other.root().find(key);
  return first != nullptr && second != nullptr ? *first == *second : first == second;
}

void requireFreeName(const Project& project, const std::string& name) {
  if (const std::optional<std::string> fault = scenarioNameFault(project, name)) throw InputError("scenarios", *fault);
}

bool covers(const std::string& setting, const std::string& tag) {
  return (tag + ".").starts_with(setting + ".");
}

}  // namespace

bool addScenario(Document& document, const QString& name) {
  const std::string key = name.trimmed().toStdString();
  const auto change = [&](Project& project) {
    requireFreeName(project, key);
    const Value* present =
        document.scenario().empty() ? nullptr : project.root()["scenarios"].find(document.scenario());
    const Value copy = present != nullptr ? *present : Value::object();
    project.root()["scenarios"][key] = copy;
  };
  return document.editWritten(QObject::tr("Add the scenario %1").arg(name), change, key);
}

bool renameScenario(Document& document, const QString& name) {
  const std::string key = name.trimmed().toStdString();
  if (key == document.scenario()) return true;
  const auto change = [&](Project& project) {
    requireFreeName(project, key);
    std::ranges::find(project.root()["scenarios"].members(), document.scenario(), &Member::key)->key = key;
  };
  return document.editWritten(QObject::tr("Rename the scenario"), change, key);
}

bool removeScenario(Document& document) {
  const auto change = [&](Project& project) {
    project.root()["scenarios"].erase(document.scenario());
    if (scenariosOf(project).empty()) project.root().erase("scenarios");
  };
  return document.editWritten(QObject::tr("Delete the scenario %1").arg(qt(document.scenario())), change, "");
}

bool returnToBase(Document& document, const std::vector<std::string>& tags) {
  return document.edit(QObject::tr("Return to the base's value"), [&](Project& project) {
    for (const std::string& tag : tags) {
      const Value* base = document.written().find(tag);
      base != nullptr ? project.set(tag, *base) : project.erase(tag);
    }
  });
}

bool setByScenario(const Document& document, const std::string& tag) {
  return !document.scenario().empty() &&
         std::ranges::any_of(tagsOfScenario(document.written(), document.scenario()),
                             [&](const std::string& setting) { return covers(setting, tag); });
}

Project writtenAfter(Project written, const Registry& registry, const std::string& scenario, const Project& before,
                     const Project& after, const std::function<void(Project&)>& change) {
  if (before.names() != after.names() || !sameAt(before, after, keyOf(Section::streams))) {
    change(written);
    return written;
  }
  bool parameters = false;
  for (const Project* either : {&before, &after}) {
    for (const Member& part : either->root().members()) {
      if (sameAt(before, after, part.key)) continue;
      const Value* now = after.root().find(part.key);
      if (holdsParameters(after, part.key)) {
        parameters = true;
      } else if (now != nullptr) {
        written.root()[part.key] = *now;
      } else {
        written.root().erase(part.key);
      }
    }
  }
  if (parameters) recordScenario(written, registry, scenario, after);
  return written;
}

}  // namespace gibbsflow::gui
