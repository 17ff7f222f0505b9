#include "core/model/flowsheet/editing.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/model/flowsheet/declarations.hpp"
#include "core/model/flowsheet/liquor_law_choice.hpp"
#include "core/model/project/json.hpp"

namespace gibbsflow {
namespace {

/// The keys beside a `model` that belong only to models other than the new one.
void dropOtherModelsKeys(Value& group, const Registry& registry, std::string_view groupPath, const std::string& model) {
  const std::string prefix = surveyedPath(groupPath) + ".";
  std::vector<std::string> foreign;
  std::vector<std::string> kept;
  std::vector<std::vector<Field>> surveys{surveyLiquorLaws()};
  std::ranges::transform(registry, std::back_inserter(surveys), surveyUnit);
  for (const std::vector<Field>& fields : surveys) {
    const auto choice =
        std::find_if(fields.begin(), fields.end(), [&](const Field& f) { return f.path == prefix + "model"; });
    if (choice == fields.end()) continue;
    const std::string anyModel = choice->condition + (choice->condition.empty() ? "" : ", ") + "with model ";
    for (const Field& field : fields) {
      if (!field.path.starts_with(prefix)) continue;
      const bool ofOther =
          field.condition.starts_with(anyModel) && !(field.condition + ",").starts_with(anyModel + model + ",");
      (ofOther ? foreign : kept).push_back(field.path.substr(prefix.size()));
    }
  }
  for (const std::string& key : foreign) {
    if (std::find(kept.begin(), kept.end(), key) == kept.end()) group.erase(key);
  }
}

/// A list is inherited whole, so setting one of its items first gives the unit its own copy.
void copyInheritedList(Project& project, std::string_view tag) {
  const auto [name, path] = splitTag(tag);
  const Value* preset = project.find(std::string(name) + ".preset");
  if (preset == nullptr) return;
  for (std::size_t dot = path.find('.'); dot != std::string_view::npos; dot = path.find('.', dot + 1)) {
    const std::string own = fmt::format("{}.{}", name, path.substr(0, dot));
    const Value* inherited = project.find(fmt::format("{}.{}", preset->text(), path.substr(0, dot)));
    if (inherited != nullptr && inherited->isList() && project.find(own) == nullptr)
      return project.set(own, *inherited);
  }
}

/// A new value leaves a variable its unit, and a new unit leaves it its value.
void setInVariable(Project& project, std::string_view tag, Value value) {
  const auto [name, path] = splitTag(tag);
  const Value entry = *project.find(name);
  if (path.empty() && entry.isObject() && !value.isObject())
    return project.set(std::string(name) + ".value", std::move(value));
  if (!path.empty() && !entry.isObject()) project.set(name, Value::object({{"value", entry}}));
  project.set(tag, std::move(value));
}

bool isConnection(std::string_view tag) {
  return tag.ends_with(".from") || tag.ends_with(".to");
}

}  // namespace

void setParameter(Project& project, const Registry& registry, std::string_view tag, Value value) {
  if (project.sectionOf(splitTag(tag).name) == Section::variables) return setInVariable(project, tag, std::move(value));
  copyInheritedList(project, tag);
  const std::string model = tag.ends_with(".model") ? value.text() : "";
  project.set(tag, std::move(value));
  if (model.empty()) return;
  const std::string_view groupTag = tag.substr(0, tag.rfind('.'));
  Value group = *project.find(groupTag);
  dropOtherModelsKeys(group, registry, splitTag(groupTag).path, model);
  project.set(groupTag, std::move(group));
}

void requireSettable(const Project& project, std::string_view tag) {
  const auto [name, path] = splitTag(tag);
  if (project.sectionOf(name) != Section::streams || isConnection(tag) || splitTag(path).name == "analysis") return;
  throw InputError(std::string(tag), "a stream's properties are results, and cannot be set");
}

std::string_view tagOfAssignment(const Project& project, std::string_view assignment) {
  // A name may hold an equals sign, so the tag ends at the first one that leaves a known name.
  std::size_t equals = assignment.find('=');
  for (std::size_t at = equals; at != std::string_view::npos; at = assignment.find('=', at + 1)) {
    if (!project.sectionOf(splitTag(assignment.substr(0, at)).name)) continue;
    equals = at;
    break;
  }
  if (equals == std::string_view::npos)
    throw InputError("", fmt::format("\"{}\" must have the form TAG=VALUE", assignment));
  std::string_view tag = assignment.substr(0, equals);
  while (tag.ends_with(' ') && !project.sectionOf(tag)) tag.remove_suffix(1);
  return tag;
}

void applyAssignment(Project& project, const Registry& registry, std::string_view assignment) {
  const std::string_view tag = tagOfAssignment(project, assignment);
  requireSettable(project, tag);
  const std::string_view typed = assignment.substr(assignment.find('=', tag.size()) + 1);
  const bool name = (isConnection(tag) || tag.ends_with(".preset")) && typed != "null";
  setParameter(project, registry, tag, name ? Value(typed) : parseTyped(typed));
}

Value newUnit(const UnitType& type) {
  Value entry = type.example.empty() ? Value::object() : parseJson(type.example);
  entry.members().insert(entry.members().begin(), {"type", type.name});
  return entry;
}

std::vector<Field> surveyUnit(const UnitType& type) {
  return surveyParameters([&type](Parameters& in) { declareUnit(in, type); });
}

}  // namespace gibbsflow
