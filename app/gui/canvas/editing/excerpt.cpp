#include "app/gui/canvas/editing/excerpt.hpp"

#include "core/model/project/formula_text.hpp"
#include "core/model/project/json.hpp"

namespace gibbsflow::gui::pfd {
namespace {

constexpr std::array namedSections{Section::presets, Section::variables, Section::units, Section::streams,
                                   Section::controllers};

/// Values remember where they stood in their text, which means nothing in another project's.
void forgetPlaces(Project& excerpt) {
  excerpt.root() = parseJson(inlineJson(excerpt.root()));
}

bool isShared(Section section) {
  return section == Section::presets || section == Section::variables;
}

std::string_view nameAt(const Value& entry, std::string_view key) {
  const Value* tag = entry.find(key);
  return tag != nullptr ? splitTag(tag->text()).name : std::string_view();
}

/// Adds the presets and variables that a value uses, and those that they use.
void addUsed(const Project& project, const Value& value, Names& names) {
  const auto use = [&](std::string_view name) {
    const std::optional<Section> section = project.sectionOf(name);
    if (section && isShared(*section) && names.emplace(name).second) addUsed(project, *project.find(name), names);
  };
  if (value.isFormula()) {
    for (const FormulaReference& reference : findReferences(value.text())) use(splitTag(reference.tag).name);
  }
  if (const std::string_view preset = nameAt(value, "preset"); !preset.empty()) use(preset);
  for (const Value& item : value.items()) addUsed(project, item, names);
  for (const Member& member : value.members()) addUsed(project, member.value, names);
}

/// Returns whether it renamed anything.
bool renameClashes(Project& excerpt, const Project& project, Section section, Names& taken) {
  bool renamed = false;
  for (std::size_t i = 0; i < excerpt.entries(section).size(); ++i) {
    const Member entry = excerpt.entries(section)[i];
    const std::optional<Section> clash = project.sectionOf(entry.key);
    if (!clash || (clash == section && isShared(section) && *project.find(entry.key) == entry.value)) continue;
    excerpt.rename(entry.key, *taken.insert(nextName(entry.key, taken)).first);
    renamed = true;
  }
  return renamed;
}

}  // namespace

Project excerptOf(const Project& project, const Names& units, std::span<const Note> notes) {
  Names names = units;
  for (const auto& [name, stream, place] : project.entries(Section::streams)) {
    const std::string_view to = nameAt(stream, "to");
    if (units.contains(nameAt(stream, "from")) && (to.empty() || units.contains(to))) names.insert(name);
  }
  for (const auto& [name, controller, place] : project.entries(Section::controllers)) {
    if (names.contains(nameAt(controller, "adjust")) && names.contains(nameAt(controller, "target")))
      names.insert(name);
  }
  for (const std::string& name : Names(names)) addUsed(project, *project.find(name), names);

  Project excerpt;
  for (const Section section : namedSections) {
    for (const Member& entry : project.entries(section)) {
      if (names.contains(entry.key)) excerpt.root()[keyOf(section)][entry.key] = entry.value;
    }
  }
  copyDrawing(project, excerpt, notes);
  forgetPlaces(excerpt);
  return excerpt;
}

void renameToFit(Project& excerpt, const Project& project) {
  Names taken = namesOf(project);
  taken.merge(namesOf(excerpt));
  // A preset whose formula reads something that has just been renamed is no longer the same, hence the repeat.
  for (bool renamed = true; renamed;) {
    renamed = false;
    for (const Section section : namedSections) renamed |= renameClashes(excerpt, project, section, taken);
  }
}

void addExcerpt(Project& project, Project excerpt) {
  forgetPlaces(excerpt);
  for (const Section section : namedSections) {
    for (const Member& entry : excerpt.entries(section)) {
      Value& group = project.root()[keyOf(section)];
      if (group.find(entry.key) == nullptr) group[entry.key] = entry.value;
    }
  }
  mergeDrawing(project, excerpt);
}

}  // namespace gibbsflow::gui::pfd
