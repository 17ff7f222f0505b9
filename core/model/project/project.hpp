#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/messages/message.hpp"
#include "core/base/value.hpp"

namespace gibbsflow {

inline constexpr int projectFormat = 1;

/// The setting that chooses the liquor's laws, unless a project uses the name for something of its own.
inline constexpr const char* liquorLawsName = "liquor_laws";

/// Where a name is declared. `settings` stands for the fixed names `size_grid`, `solver` and `liquor_laws`.
enum class Section { presets, units, streams, variables, controllers, settings };

/// The top-level key of a section of named things.
std::string_view keyOf(Section section);

/// A tag's first part, and the rest after the dot.
struct TagParts {
  std::string_view name;
  std::string_view path;
};
TagParts splitTag(std::string_view tag);

/// The rule that a name breaks, if it does.
std::optional<std::string> nameFault(std::string_view name);

/// What the user wrote, whether or not it makes a flowsheet. Copies are independent.
class Project {
 public:
  /// A project with no units.
  Project();

  /// These throw InputError if the text is not a JSON object, or is of a later format.
  static Project load(const std::filesystem::path& path);
  static Project parse(std::string_view bytes, const std::filesystem::path& path = {});

  /// The file as it was read, with only the edits changed.
  std::string text() const;
  /// Writes the file atomically, and makes `path` its own. The paths of size analyses follow the move.
  /// Throws InputError.
  void save(const std::filesystem::path& path);
  /// Files that the project names are relative to this one's folder. Empty until it has been saved.
  const std::filesystem::path& path() const { return path_; }

  const Value& root() const { return root_; }
  Value& root() { return root_; }
  /// The named things of a section, in the user's order.
  const std::vector<Member>& entries(Section section) const;
  std::optional<Section> sectionOf(std::string_view name) const;
  std::vector<std::string> names() const;

  /// What is written at a tag, or for a name alone its whole entry. Presets and defaults are not consulted.
  const Value* find(std::string_view tag) const;
  /// Writes at a tag, making the groups on the way. Throws InputError for an unknown name.
  /// See also setParameter, which knows the declarations.
  void set(std::string_view tag, Value value);
  void erase(std::string_view tag);
  /// Renames something everywhere: streams, presets in use, formulas, controllers, studies and the drawing.
  /// Throws InputError if the new name is taken or not allowed.
  void rename(const std::string& from, const std::string& to);

  Place placeOf(const TextSpan& span) const;

 private:
  struct Original;
  Project(std::string text, const std::filesystem::path& path);

  std::shared_ptr<const Original> original_;
  std::filesystem::path path_;
  Value root_;
};

}  // namespace gibbsflow
