#pragma once

#include <QString>
#include <array>
#include <unordered_map>

#include "app/gui/canvas/geometry/diagram.hpp"
#include "core/model/project/project.hpp"

// The project's `drawing` key, as docs/drawing.md describes it. What cannot be read counts as not written.
namespace gibbsflow::gui::pfd {

using Keys = std::vector<std::string>;

/// The kinds of things for which the user chooses the results on labels.
enum class LabelKind { feeds, units, streams, recycles, products };
inline constexpr std::array labelKinds{LabelKind::feeds, LabelKind::units, LabelKind::streams, LabelKind::recycles,
                                       LabelKind::products};

struct Note {
  QPoint at;
  QString text;
};

/// Reads the drawing of a project, which must outlive it.
class StoredDrawing {
 public:
  explicit StoredDrawing(const Project& project);

  std::optional<Placement> placeOf(std::string_view unit) const;
  Route cornersOf(std::string_view stream) const;
  std::optional<QPoint> endOf(std::string_view stream) const;
  const Keys& shownFor(LabelKind kind) const { return shown_.at(static_cast<std::size_t>(kind)); }
  /// Its own choice, or else that for its kind.
  Keys shownOn(std::string_view name, LabelKind kind) const;
  /// One for each item of the list, so that indices agree.
  std::vector<Note> notes() const;

 private:
  const Value& entry(std::string_view name) const;

  const Value* drawing_;
  std::unordered_map<std::string_view, const Value*> entries_;
  std::array<Keys, labelKinds.size()> shown_;
};

/// Writes every unit's place, what has been set by hand on streams, and the notes' places.
void storeGeometry(Project& project, const Diagram& diagram);
/// Forgets every place and route, which leaves them to the automatic layout.
void eraseGeometry(Project& project);
void forgetCorners(Project& project, std::string_view stream);
/// Forgets all about one unit or stream.
void eraseEntry(Project& project, Section section, std::string_view name);

void storeShown(Project& project, LabelKind kind, const Keys& keys);
/// With no `keys`, it follows its kind again.
void storeShown(Project& project, Section section, std::string_view name, const std::optional<Keys>& keys);

/// Adds a note if `index` is past the last.
void storeNote(Project& project, std::size_t index, const Note& note);
void eraseNote(Project& project, std::size_t index);

/// Adds the entries and the notes of another project's drawing.
void mergeDrawing(Project& project, const Project& other);
/// The drawing of the units and streams that `part` has, with these notes.
void copyDrawing(const Project& project, Project& part, std::span<const Note> notes);

}  // namespace gibbsflow::gui::pfd
