#include "core/model/flowsheet/tag.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/messages/suggest.hpp"
#include "core/model/flowsheet/declarations.hpp"
#include "core/model/flowsheet/variables.hpp"

namespace gibbsflow {
namespace {

std::optional<Tag> findResult(std::span<const Result> results, std::string_view key, Tag::Kind kind,
                              std::size_t index) {
  for (const Result& result : results) {
    if (result.key == key)
      return Tag{.kind = kind, .dimension = result.dimension, .meaning = std::string(result.help), .index = index};
  }
  return std::nullopt;
}

std::optional<Tag> findProperty(std::string_view key, Tag::Kind kind, std::optional<std::size_t> index,
                                const LiquorLaws& laws) {
  const std::optional<StreamQuery> query = StreamQuery::parse(key, laws);
  if (!query || !index) return std::nullopt;
  return Tag{.kind = kind,
             .dimension = query->property->dimension,
             .meaning = query->meaning(),
             .index = *index,
             .query = *query};
}

bool holdsValue(const Field& field) {
  return field.kind != Field::Kind::group && field.kind != Field::Kind::groups && field.kind != Field::Kind::shares;
}

std::optional<Tag> findParameter(std::span<const Field> fields, std::string_view path) {
  for (const Field& field : fields) {
    if (!holdsValue(field) || !path.starts_with(field.path)) continue;
    std::string_view rest = path.substr(field.path.size());
    if (!rest.empty() && (!field.value.isList() || rest.front() != '.' || rest.size() == 1)) continue;
    const Value* value = &field.value;
    for (rest = splitTag(rest).path; value != nullptr && !rest.empty(); rest = splitTag(rest).path)
      value = value->find(splitTag(rest).name);
    if (value == nullptr) continue;
    return Tag{.dimension = field.dimension, .meaning = std::string(field.help), .field = &field, .constant = *value};
  }
  return std::nullopt;
}

}  // namespace

std::string formatValue(const TagValue& value) {
  if (value.number) return fmt::format("{:.12g}", *value.number + 0.0);  // adding zero turns −0 into 0
  return value.text.empty() ? "undefined" : value.text;
}

std::optional<Tag> Flowsheet::lookUpInUnit(std::size_t unit, std::string_view path) const {
  const PlacedUnit& placed = units_[unit];
  if (placed.type == nullptr) return std::nullopt;
  if (auto result = findResult(placed.type->results, path, Tag::Kind::result, unit)) return result;
  if (auto contents = placed.type->hasContents ? findProperty(path, Tag::Kind::contents, unit, laws_) : std::nullopt)
    return contents;
  const auto [outlet, key] = splitTag(path);
  return findProperty(key, Tag::Kind::stream, findStream(placed.name + "." + std::string(outlet)), laws_);
}

std::optional<Tag> Flowsheet::lookUp(std::string_view tag) const {
  const auto [name, path] = splitTag(tag);
  const Entry* entry = findEntry(name);
  if (entry == nullptr) return std::nullopt;
  std::optional<Tag> found;
  if (tag == name && entry->section == Section::variables) {
    found = Tag{.kind = Tag::Kind::variable, .meaning = "Variable", .constant = valueOfVariable(*project_.find(name))};
    if (entry->dimension != nullptr) found->dimension = entry->dimension.get();
  } else if (tag == name && entry->section == Section::controllers) {
    found = Tag{.kind = Tag::Kind::variable, .meaning = "The value that this controller chose"};
    const Value* adjust = project_.find(name)->find("adjust");
    const TagParts parts = splitTag(adjust != nullptr ? std::string_view(adjust->text()) : "");
    if (const auto adjusted = findParameter(fields(parts.name), parts.path)) found->dimension = adjusted->dimension;
    if (const Entry* variable = findEntry(parts.name); variable != nullptr && variable->dimension != nullptr)
      found->dimension = variable->dimension.get();
  } else if (entry->section == Section::streams) {
    found = findProperty(path, Tag::Kind::stream, entry->index, laws_);
  } else {
    found = findParameter(entry->fields, path);
    // A parameter that is not given, such as the temperature of a tank with a heat balance, may be a result.
    std::optional<Tag> result;
    if (entry->section == Section::units && (!found || found->constant.isNull()))
      result = lookUpInUnit(*entry->index, path);
    if (name == "solver") result = findResult(solverResults(), path, Tag::Kind::solver, 0);
    if (result && found) result->field = found->field;
    if (result) found = std::move(result);
  }
  if (found) found->text = tag;
  return found;
}

std::vector<std::string> Flowsheet::pathsOf(const Entry& entry, std::string_view name) const {
  if (entry.section == Section::streams) return usualStreamKeys();
  std::vector<std::string> paths;
  const auto add = [&paths](std::string_view path) {
    if (std::find(paths.begin(), paths.end(), path) == paths.end()) paths.emplace_back(path);
  };
  for (const Field& field : entry.fields) {
    if (holdsValue(field) && field.path != "note" && field.path != "type" && field.path != "preset") add(field.path);
  }
  if (const UnitType* type = entry.section == Section::units ? units_[*entry.index].type : nullptr) {
    for (const Result& result : type->results) add(result.key);
    for (const std::string& key : type->hasContents ? usualStreamKeys() : std::vector<std::string>()) add(key);
  }
  for (const Result& result : name == "solver" ? solverResults() : std::span<const Result>()) add(result.key);
  return paths;
}

Tag Flowsheet::resolve(std::string_view tag) const {
  if (std::optional<Tag> found = lookUp(tag)) return std::move(*found);
  const auto [name, path] = splitTag(tag);
  const Entry* entry = findEntry(name);
  if (entry == nullptr)
    throw InputError(std::string(tag), fmt::format("nothing is named \"{}\"{}", name, suggest(name, project_.names())));
  const std::vector<std::string> paths = pathsOf(*entry, name);
  if (path.empty() && !paths.empty()) {
    throw InputError(std::string(tag),
                     fmt::format("a tag needs more than the name, as in \"{}.{}\"", name, paths.front()));
  }
  throw InputError(std::string(tag), fmt::format("{} has no tag \"{}\"{}", name, path, suggest(path, paths)));
}

std::vector<Tag> Flowsheet::tags() const {
  std::vector<Tag> all;
  for (const std::string& name : project_.names()) {
    const Entry* entry = findEntry(name);
    if (entry == nullptr) continue;
    if (std::optional<Tag> whole = lookUp(name)) all.push_back(std::move(*whole));
    for (const std::string& path : pathsOf(*entry, name)) {
      if (std::optional<Tag> tag = lookUp(name + "." + path)) all.push_back(std::move(*tag));
    }
  }
  return all;
}

}  // namespace gibbsflow
