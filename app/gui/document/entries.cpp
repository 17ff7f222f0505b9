#include "app/gui/document/entries.hpp"

#include <algorithm>

#include "app/gui/document/pins.hpp"
#include "app/gui/text.hpp"
#include "core/model/flowsheet/editing.hpp"

namespace gibbsflow::gui {
namespace {

std::string freeName(const Project& project, const std::string& stem) {
  int number = 1;
  while (project.sectionOf(stem + "_" + std::to_string(number))) ++number;
  return stem + "_" + std::to_string(number);
}

void add(Document& document, Section section, const std::string& stem, const Value& entry) {
  const std::string name = freeName(document.project(), stem);
  document.edit(QObject::tr("Add %1").arg(qt(name)),
                [&](Project& project) { project.root()[keyOf(section)][name] = entry; });
  document.setSelection({qt(name)});
}

Value& unitOf(Project& project, const QString& name) {
  return project.root()["units"][name.toStdString()];
}

const Value* presetOf(const Project& project, const Value& unit) {
  const Value* name = unit.find("preset");
  return name != nullptr && project.sectionOf(name->text()) == Section::presets ? project.find(name->text()) : nullptr;
}

void inherit(Value& own, const Value& preset) {
  // What goes with another law than the unit's own had no effect, and would be an error in the unit.
  const Value* ownModel = own.find("model");
  const Value* presetModel = preset.find("model");
  if (ownModel != nullptr && presetModel != nullptr && *ownModel != *presetModel) return;
  for (const Member& member : preset.members()) {
    Value* mine = own.find(member.key);
    if (mine == nullptr) own[member.key] = member.value;
    if (mine != nullptr && mine->isObject()) inherit(*mine, member.value);
  }
}

void leavePreset(Project& project, const QString& name) {
  Value& unit = unitOf(project, name);
  if (const Value* preset = presetOf(project, unit)) inherit(unit, *preset);
  unit.erase("preset");
}

void dropInherited(Value& own, const Value& preset) {
  for (const Member& member : preset.members()) {
    Value* mine = own.find(member.key);
    if (mine == nullptr || member.key == "type") continue;
    const bool group = mine->isObject() && mine->find("model") == nullptr;
    if (group) dropInherited(*mine, member.value);
    if (!group || mine->members().empty()) own.erase(member.key);
  }
}

}  // namespace

void addVariable(Document& document) {
  add(document, Section::variables, "variable", 1);
}

void addController(Document& document) {
  Value entry = Value::object({{"adjust", ""}, {"range", Value::listOf({0.1, 10})}, {"target", ""}, {"value", 1}});
  const std::vector<Pin> pins = pinsOf(document.project());
  if (const auto slider = std::ranges::find(pins, true, &Pin::slider); slider != pins.end()) {
    entry["adjust"] = slider->tag;
    entry["range"] = Value::listOf({slider->low, slider->high});
  }
  if (const auto result = std::ranges::find(pins, false, &Pin::slider); result != pins.end()) {
    entry["target"] = result->tag;
    entry["value"] = shortNumber(document.result(result->tag).value_or(1)).toDouble();
  }
  add(document, Section::controllers, "controller", entry);
}

void addPreset(Document& document, const UnitType& type) {
  add(document, Section::presets, "preset", newUnit(type));
}

void extractPreset(Document& document, const QStringList& units) {
  const std::string name = freeName(document.project(), "preset");
  document.edit(QObject::tr("Add %1").arg(qt(name)), [&](Project& project) {
    for (const QString& unit : units) leavePreset(project, unit);
    Value preset = unitOf(project, units.front());
    std::erase_if(preset.members(), [&](const Member& member) {
      return member.key == "note" || std::ranges::any_of(units, [&](const QString& unit) {
               const Value* other = unitOf(project, unit).find(member.key);
               return other == nullptr || *other != member.value;
             });
    });
    for (const QString& unit : units) {
      dropInherited(unitOf(project, unit), preset);
      unitOf(project, unit)["preset"] = name;
    }
    project.root()["presets"][name] = preset;
  });
}

void usePreset(Document& document, const QStringList& units, const QString& preset) {
  document.edit(QObject::tr("Change the preset"), [&](Project& project) {
    for (const QString& unit : units) {
      if (preset.isEmpty()) leavePreset(project, unit);
      if (preset.isEmpty()) continue;
      // A unit with no preset yet would otherwise override all of this one, and nothing would seem to happen.
      Value& entry = unitOf(project, unit);
      const Value* old = presetOf(project, entry);
      if (old != nullptr && old->find("type") != nullptr && entry.find("type") == nullptr)
        entry["type"] = *old->find("type");
      entry["preset"] = preset.toStdString();
      if (const Value* chosen = presetOf(project, entry); chosen != nullptr && old == nullptr)
        dropInherited(entry, *chosen);
    }
  });
}

void dropOverrides(Document& document, const QStringList& units) {
  document.edit(QObject::tr("Return to the preset's values"), [&](Project& project) {
    for (const QString& unit : units) {
      if (const Value* preset = presetOf(project, unitOf(project, unit))) dropInherited(unitOf(project, unit), *preset);
    }
  });
}

QStringList presetsFor(const Flowsheet& flowsheet, const UnitType& type) {
  const std::vector<Field> known = surveyUnit(type);
  QStringList names;
  for (const Member& preset : flowsheet.project().entries(Section::presets)) {
    const bool suits = std::ranges::all_of(preset.value.members(), [&](const Member& member) {
      if (member.key == "type") return member.value.text() == type.name;
      return std::ranges::find(known, member.key, &Field::path) != known.end();
    });
    if (suits) names << qt(preset.key);
  }
  return names;
}

QStringList usersOf(const Project& project, const QString& preset) {
  QStringList users;
  for (const Member& unit : project.entries(Section::units)) {
    const Value* name = unit.value.find("preset");
    if (name != nullptr && qt(name->text()) == preset) users << qt(unit.key);
  }
  return users;
}

void removeEntry(Document& document, const QString& name) {
  document.edit(QObject::tr("Remove %1").arg(name), [&](Project& project) {
    for (const QString& unit : usersOf(project, name)) leavePreset(project, unit);
    project.erase(name.toStdString());
  });
}

}  // namespace gibbsflow::gui
