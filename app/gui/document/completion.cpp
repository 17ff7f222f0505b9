#include "app/gui/document/completion.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "app/gui/document/set_aside.hpp"
#include "core/model/flowsheet/editing.hpp"
#include "core/studies/settings.hpp"

namespace gibbsflow::gui {
namespace {

bool isMissing(const Field* field) {
  return field != nullptr && field->required && field->active && field->origin == Field::Origin::unset;
}

/// The unit, or the preset's first user, with what it may draw on.
Value excerpt(const Project& project, const std::string& name) {
  Value root = Value::object({{"format", projectFormat}, {"units", Value::object()}, {"streams", Value::object()}});
  for (const char* key : {"size_grid", "solver", "liquor_laws", "variables"}) {
    if (const Value* part = project.root().find(key)) root[key] = *part;
  }
  std::string preset = name;
  for (const Member& unit : project.entries(Section::units)) {
    const Value* named = unit.value.find("preset");
    if (unit.key != name && (named == nullptr || named->text() != name)) continue;
    root["units"][unit.key] = unit.value;
    if (named != nullptr) preset = named->text();
    break;
  }
  if (project.sectionOf(preset) == Section::presets) root["presets"][preset] = *project.find(preset);
  return root;
}

bool dropUnused(Project& project, const std::string& name, std::span<const Field> before, const Flowsheet& now) {
  bool dropped = false;
  for (const Message& message : now.messages()) {
    const TagParts tag = splitTag(message.tag);
    const Field* was = tag.name == name ? findField(before, tag.path) : nullptr;
    const Field* is = findField(now.fields(name), tag.path);
    if (was == nullptr || (is != nullptr && is->kind == was->kind) || project.find(message.tag) == nullptr) continue;
    setAside(project, message.tag, "", *project.find(message.tag));
    project.erase(message.tag);
    dropped = true;
  }
  if (dropped) return true;
  // A list that has become a list of rows is faulted item by item.
  for (const Field& is : now.fields(name)) {
    const Field* was = findField(before, is.path);
    if (was == nullptr || was->kind == is.kind || !is.written.isList() || is.written != was->written) continue;
    project.set(join(name, is.path), is.example);
    dropped = dropped || is.example != is.written;
  }
  return dropped;
}

/// A liquor's ratio, from the concentration that was given in its place.
std::optional<Value> ratioFrom(std::span<const Field> before, const std::string& path) {
  const auto given = [&](const char* key) {
    const Field* field = findField(before, join(parentOf(path), key));
    return field != nullptr ? field->value.number() : 0;
  };
  const double ratio = lastKeyOf(path) == "a_c"   ? given("alumina") / given("caustic")
                       : lastKeyOf(path) == "c_s" ? given("caustic") / given("soda")
                                                  : 0;
  constexpr int digits = 10;
  return ratio > 0 && std::isfinite(ratio) ? std::optional<Value>(roundToDigits(ratio, digits)) : std::nullopt;
}

bool takeBackUsed(Project& project, const std::string& name, std::span<const Field> before,
                  std::span<const Field> now) {
  bool taken = false;
  for (const Field& field : now) {
    if (!field.active || field.origin == Field::Origin::own || findField(before, field.path) != nullptr) continue;
    std::optional<Value> value = takeBack(project, join(name, field.path), "");
    if (std::optional<Value> ratio = ratioFrom(before, field.path)) value = std::move(ratio);
    if (value) project.set(join(name, field.path), std::move(*value));
    taken = taken || value.has_value();
  }
  return taken;
}

/// "with model growth, as a table" gives "with model growth" and "as a table".
std::pair<std::string, std::string> splitCondition(const std::string& condition) {
  const std::size_t comma = condition.rfind(", ");
  if (comma == std::string::npos) return {"", condition};
  return {condition.substr(0, comma), condition.substr(comma + 2)};
}

std::string inWords(std::string text) {
  std::ranges::replace(text, '_', ' ');
  return text;
}

std::optional<Alternative> asAlternative(const Field& other, const Field& field, const Field& declared,
                                         std::span<const Field> form) {
  const auto [context, condition] = splitCondition(other.condition);
  if (context != declared.condition && context != splitCondition(declared.condition).first) return std::nullopt;
  const std::string key(lastKeyOf(other.path));
  const bool groupOrNot = (other.kind == Field::Kind::group) != (field.kind == Field::Kind::group);
  if (other.path == field.path && groupOrNot && condition.starts_with("as ")) {
    return Alternative{Alternative::Kind::tableOrNumber, "Give it " + condition, field.path,
                       "Give it " + splitCondition(declared.condition).second};
  }
  if (other.kind != Field::Kind::numbers || field.kind != other.kind || parentOf(other.path) != parentOf(field.path))
    return std::nullopt;
  const std::string table(parentOf(other.path));
  const bool present = findField(form, other.path) != nullptr;
  if (condition == "with " + key) {
    return Alternative{Alternative::Kind::axis,
                       inWords((present ? "Without " : "With ") + key),
                       table,
                       inWords((present ? "With " : "Without ") + key),
                       {other.path, present ? Value() : other.example}};
  }
  constexpr std::string_view instead = "instead of ";
  if (!condition.starts_with(instead)) return std::nullopt;
  const std::string column = present ? condition.substr(instead.size()) : key;
  return Alternative{Alternative::Kind::sizeColumn, inWords("Give " + column), table, "", {join(table, column)}};
}

}  // namespace

std::string join(std::string_view name, std::string_view path) {
  return path.empty() ? std::string(name) : std::string(name) + "." + std::string(path);
}

std::string_view parentOf(std::string_view path) {
  const std::size_t dot = path.rfind('.');
  return dot == std::string_view::npos ? std::string_view() : path.substr(0, dot);
}

std::string_view lastKeyOf(std::string_view path) {
  return path.substr(path.rfind('.') + 1);
}

const Field* findField(std::span<const Field> fields, std::string_view path) {
  const auto found = std::ranges::find(fields, path, &Field::path);
  return found == fields.end() ? nullptr : &*found;
}

bool isOffLine(const Flowsheet& flowsheet, std::string_view unit) {
  const Field* online = findField(flowsheet.fields(unit), "online");
  return online != nullptr && !online->value.boolean();
}

std::shared_ptr<const Flowsheet> checkAlone(Project& project, const Registry& registry, const std::string& name) {
  // The copy needs the project's path, and none of its bulk.
  Value whole = std::exchange(project.root(), excerpt(project, name));
  Project alone = project;
  project.root() = std::move(whole);
  return Flowsheet::check(std::move(alone), registry);
}

void changeAndComplete(Project& project, const Registry& registry, const std::string& name,
                       const std::function<void()>& change) {
  const std::optional<Section> section = project.sectionOf(name);
  if (section != Section::units && section != Section::presets && section != Section::settings) return change();
  const auto before = checkAlone(project, registry, name);
  change();
  // Each example may bring in a model that needs more.
  constexpr int deepest = 8;
  bool changed = true;
  for (int round = 0; changed && round < deepest; ++round) {
    const auto now = checkAlone(project, registry, name);
    changed = dropUnused(project, name, before->fields(name), *now) ||
              takeBackUsed(project, name, before->fields(name), now->fields(name));
    if (changed) continue;
    for (const Field& field : now->fields(name)) {
      if (!isMissing(&field) || isMissing(findField(before->fields(name), field.path)) ||
          field.kind == Field::Kind::text)
        continue;
      setParameter(project, registry, join(name, field.path), field.example);
      changed = true;
    }
  }
}

std::vector<Alternative> alternativesTo(const Field& field, std::span<const Field> form,
                                        std::span<const std::vector<Field>> surveys) {
  std::vector<Alternative> found;
  for (const std::vector<Field>& survey : surveys) {
    const auto declared = std::ranges::find_if(
        survey, [&](const Field& each) { return each.path == field.path && each.help == field.help; });
    if (declared == survey.end()) continue;
    for (const Field& other : survey) {
      if (auto alternative = asAlternative(other, field, *declared, form)) found.push_back(std::move(*alternative));
    }
    break;
  }
  return found;
}

}  // namespace gibbsflow::gui
