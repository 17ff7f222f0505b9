#include "core/model/project/project.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/base/limits.hpp"
#include "core/base/messages/suggest.hpp"
#include "core/base/system.hpp"
#include "core/base/text/encoding.hpp"
#include "core/base/text/files.hpp"
#include "core/model/project/formula_text.hpp"
#include "core/model/project/json.hpp"
#include "core/model/project/named_files.hpp"

namespace gibbsflow {
namespace {

constexpr std::array namedSections{Section::presets, Section::units, Section::streams, Section::variables,
                                   Section::controllers};

/// The keys of an entry whose value is a name or a tag.
constexpr std::array<std::string_view, 5> keysThatName{"preset", "from", "to", "adjust", "target"};

bool isSetting(std::string_view name) {
  return name == "size_grid" || name == "solver";
}

class Renaming {
 public:
  Renaming(const std::string& from, const std::string& to) : from_(from), to_(to) {}

  void inTag(Value* tag) const {
    if (tag != nullptr && tag->isText()) replace(*tag, renamed(tag->text()));
  }

  void inKeys(Value& group) const {
    for (Member& member : group.members()) member.key = member.key == from_ ? to_ : member.key;
  }

  void inFormulas(Value& value) const {
    if (value.isFormula()) replace(value, renameInFormula(value.text(), from_, to_));
    for (Value& item : value.items()) inFormulas(item);
    for (Member& member : value.members()) {
      if (member.key != "note") inFormulas(member.value);
    }
  }

  void inScenario(Value& scenario) const {
    inFormulas(scenario);
    for (Member& setting : scenario.members()) {
      const std::string_view path = splitTag(setting.key).path;
      if (std::ranges::count(keysThatName, path) > 0) inTag(&setting.value);
      setting.key = renamed(setting.key);
    }
  }

  /// Studies and the drawing hold tags at places that only they know, so any text that is one of this name changes.
  void inAnyTag(Value& value) const {
    if (value.text().starts_with(from_ + ".")) inTag(&value);
    for (Value& item : value.items()) inAnyTag(item);
    for (Member& member : value.members()) {
      if (member.key == "tag") {
        inTag(&member.value);
      } else if (member.key == "schedule" || member.key == "measured") {
        inTable(member.value);
      } else if (member.key == "courses") {
        for (Value& course : member.value.items()) inTable(course);
      } else if (member.key != "text" && member.key != "data" && member.key != "hold_back") {
        inAnyTag(member.value);
      }
    }
  }

 private:
  /// A text is the name of its file, and "flask.csv" is no tag.
  void inTable(Value& table) const {
    if (!table.isText()) inAnyTag(table);
  }

  std::string renamed(const std::string& tag) const {
    return splitTag(tag).name == from_ ? to_ + tag.substr(from_.size()) : tag;
  }

  static void replace(Value& value, std::string text) {
    const TextSpan span = value.span;
    value = std::move(text);
    value.span = span;
  }

  const std::string& from_;
  const std::string& to_;
};

}  // namespace

std::string_view keyOf(Section section) {
  constexpr std::array<std::string_view, 6> keys{"presets", "units", "streams", "variables", "controllers", ""};
  return keys.at(static_cast<std::size_t>(section));
}

TagParts splitTag(std::string_view tag) {
  const std::size_t dot = tag.find('.');
  if (dot == std::string_view::npos) return {tag, {}};
  return {tag.substr(0, dot), tag.substr(dot + 1)};
}

std::optional<std::string> nameFault(std::string_view name) {
  if (name.empty()) return "a name may not be empty";
  if (name.size() > limits::nameBytes) return fmt::format("a name may have {} bytes at most", limits::nameBytes);
  if (name.find('.') != std::string_view::npos) return "a name may not hold a dot, which separates the parts of a tag";
  if (std::any_of(name.begin(), name.end(), [](unsigned char c) { return c < ' '; })) {
    return "a name may not hold tabs, line ends or other control characters";
  }
  if (isSetting(name)) return fmt::format("the name \"{}\" belongs to the project's settings", name);
  return std::nullopt;
}

struct Project::Original {
  SourceText source;
  Value root;
};

Project::Project() : Project("{\n  \"format\": 1,\n  \"units\": {},\n  \"streams\": {}\n}\n", {}) {}

Project::Project(std::string text, const std::filesystem::path& path) : path_(path) {
  SourceText source(utf8(path), std::move(text));
  root_ = parseJson(source);
  original_ = std::make_shared<Original>(Original{std::move(source), root_});
  if (!root_.isObject()) {
    throw InputError("", "a project is a JSON object with \"format\", \"units\" and \"streams\"", placeOf(root_.span));
  }
  if (const Value* format = root_.find("format"); format != nullptr && format->number() > projectFormat) {
    throw InputError("format",
                     fmt::format("this project has format {}, and this program reads up to {}: upgrade gibbsflow",
                                 format->number(), projectFormat),
                     placeOf(format->span));
  }
}

Project Project::load(const std::filesystem::path& path) {
  return parse(readFile(path, limits::projectBytes), path);
}

Project Project::parse(std::string_view bytes, const std::filesystem::path& path) {
  return {decodeText(bytes), path};
}

std::string Project::text() const {
  return rewriteJson(original_->source.text(), original_->root, root_);
}

void Project::save(const std::filesystem::path& path) {
  Project moved = *this;
  followMove(moved.root_, path_, path);
  writeFileAtomically(path, moved.text());
  if (moved.root_ != root_) root_ = std::move(moved.root_);
  path_ = path;
}

const std::vector<Member>& Project::entries(Section section) const {
  static const Value nothing;
  const Value* group = root_.find(keyOf(section));
  return (group != nullptr ? *group : nothing).members();
}

std::optional<Section> Project::sectionOf(std::string_view name) const {
  if (isSetting(name)) return Section::settings;
  for (const Section section : namedSections) {
    for (const Member& entry : entries(section)) {
      if (entry.key == name) return section;
    }
  }
  return name == liquorLawsName ? std::optional(Section::settings) : std::nullopt;
}

std::vector<std::string> Project::names() const {
  std::vector<std::string> all{"size_grid", "solver"};
  if (sectionOf(liquorLawsName) == Section::settings) all.emplace_back(liquorLawsName);
  for (const Section section : namedSections) {
    for (const Member& entry : entries(section)) all.push_back(entry.key);
  }
  return all;
}

const Value* Project::find(std::string_view tag) const {
  const std::optional<Section> section = sectionOf(splitTag(tag).name);
  if (!section) return nullptr;
  const Value* value = section == Section::settings ? &root_ : root_.find(keyOf(*section));
  for (; value != nullptr && !tag.empty(); tag = splitTag(tag).path) value = value->find(splitTag(tag).name);
  return value;
}

void Project::set(std::string_view tag, Value value) {
  const std::string_view name = splitTag(tag).name;
  const std::optional<Section> section = sectionOf(name);
  if (!section)
    throw InputError(std::string(tag), fmt::format("nothing is named \"{}\"{}", name, suggest(name, names())));
  if (std::count(tag.begin(), tag.end(), '.') >= static_cast<std::ptrdiff_t>(limits::nesting) - 2) {
    throw InputError(std::string(name), "this tag has more parts than any parameter");
  }
  Value* place = section == Section::settings ? &root_ : root_.find(keyOf(*section));
  for (std::string_view rest = tag; !rest.empty(); rest = splitTag(rest).path) {
    const std::string_view key = splitTag(rest).name;
    if (place->isList() && place->find(key) == nullptr) {
      throw InputError(std::string(tag),
                       fmt::format("\"{}\" is not in this list, whose items are 1 to {}", key, place->items().size()));
    }
    place = place->isList() ? place->find(key) : &(*place)[key];
  }
  *place = std::move(value);
}

void Project::erase(std::string_view tag) {
  const std::optional<Section> section = sectionOf(splitTag(tag).name);
  if (!section) return;
  const std::size_t dot = tag.rfind('.');
  Value* parent = section == Section::settings ? &root_ : root_.find(keyOf(*section));
  if (dot != std::string_view::npos) parent = const_cast<Value*>(find(tag.substr(0, dot)));
  if (parent != nullptr) parent->erase(tag.substr(dot + 1));
}

void Project::rename(const std::string& from, const std::string& to) {
  const std::optional<Section> renamed = sectionOf(from);
  if (!renamed || renamed == Section::settings) throw InputError(from, "there is nothing of this name to rename");
  if (from == to) return;
  if (const auto fault = nameFault(to)) throw InputError(from, fmt::format("\"{}\": {}", to, *fault));
  if (sectionOf(to)) throw InputError(from, fmt::format("the name \"{}\" is already in use", to));

  const Renaming renaming(from, to);
  for (const Section section : namedSections) {
    Value* group = root_.find(keyOf(section));
    if (group == nullptr) continue;
    renaming.inKeys(*group);
    renaming.inFormulas(*group);
    for (Member& entry : group->members()) {
      for (const std::string_view key : keysThatName) renaming.inTag(entry.value.find(key));
    }
  }
  for (Member& top : root_.members()) {
    if (isSetting(top.key) || top.key == liquorLawsName) renaming.inFormulas(top.value);
    if (top.key == "studies" || top.key == "drawing") renaming.inAnyTag(top.value);
    for (Member& scenario : top.value.members()) {
      if (top.key == "scenarios") renaming.inScenario(scenario.value);
    }
    if (top.key != "drawing") continue;
    for (Member& part : top.value.members()) {
      if (part.key == "units" || part.key == "streams") renaming.inKeys(part.value);
      if (part.key == "set_aside") renaming.inFormulas(part.value);
    }
  }
}

Place Project::placeOf(const TextSpan& span) const {
  return span.empty() ? Place{original_->source.fileName()} : original_->source.placeAt(span.begin);
}

}  // namespace gibbsflow
