#include "app/gui/canvas/editing/stored.hpp"

#include <algorithm>
#include <cmath>

#include "app/gui/text.hpp"

namespace gibbsflow::gui::pfd {
namespace {

constexpr std::array drawnSections{Section::units, Section::streams};
constexpr std::array<std::string_view, labelKinds.size()> kindKeys{"feeds", "units", "streams", "recycles", "products"};

const Value& member(const Value& group, std::string_view key) {
  static const Value nothing;
  const Value* found = group.isObject() ? group.find(key) : nullptr;
  return found != nullptr ? *found : nothing;
}

std::optional<QPoint> readPoint(const Value& value) {
  const std::vector<Value>& pair = value.items();
  const auto onSheet = [](const Value& length) { return length.isNumber() && std::abs(length.number()) <= sheetLimit; };
  if (pair.size() != 2 || !std::ranges::all_of(pair, onSheet)) return std::nullopt;
  return snapped(QPointF(pair[0].number(), pair[1].number()));
}

Value written(QPoint point) {
  return Value::list({point.x(), point.y()});
}

Value written(const Route& corners) {
  Value list = Value::list();
  for (const QPoint corner : corners) list.items().push_back(written(corner));
  return corners.empty() ? Value() : list;
}

Value written(const Keys& keys) {
  return Value::list({keys.begin(), keys.end()});
}

Keys readKeys(const Value& list, const Keys& otherwise) {
  if (!list.isList()) return otherwise;
  Keys keys;
  for (const Value& item : list.items()) keys.push_back(item.text());
  return keys;
}

/// Null takes the key out.
void put(Value& group, std::string_view key, Value value) {
  if (!value.isNull()) {
    group[key] = std::move(value);
  } else if (group.isObject()) {
    group.erase(key);
  }
}

Value& partOf(Project& project, std::string_view key) {
  return project.root()["drawing"][key];
}

/// Leaves no empty group behind, so that a drawing with nothing in it is not written at all.
void tidy(Project& project) {
  const auto isEmpty = [](const Member& entry) { return entry.value.members().empty() && entry.value.items().empty(); };
  for (const Section section : drawnSections) std::erase_if(partOf(project, keyOf(section)).members(), isEmpty);
  Value& drawing = project.root()["drawing"];
  std::erase_if(drawing.members(), [&](const Member& part) {
    return (part.key == "units" || part.key == "streams" || part.key == "notes") && isEmpty(part);
  });
  if (drawing.members().empty()) project.root().erase("drawing");
}

std::vector<Value>& notesOf(Project& project) {
  Value& notes = partOf(project, "notes");
  if (!notes.isList()) notes = Value::list();
  return notes.items();
}

}  // namespace

StoredDrawing::StoredDrawing(const Project& project)
    : drawing_(&member(project.root(), "drawing")),
      shown_{Keys{"mass"}, Keys{"temperature", "d50"}, Keys{}, Keys{"solids", "d50"}, Keys{"solids", "d50"}} {
  for (const Section section : drawnSections) {
    for (const Member& named : member(*drawing_, keyOf(section)).members()) entries_[named.key] = &named.value;
  }
  for (std::size_t kind = 0; kind < shown_.size(); ++kind) {
    shown_[kind] = readKeys(member(member(*drawing_, "labels"), kindKeys[kind]), shown_[kind]);
  }
}

const Value& StoredDrawing::entry(std::string_view name) const {
  const auto found = entries_.find(name);
  return found != entries_.end() ? *found->second : member({}, {});
}

std::optional<Placement> StoredDrawing::placeOf(std::string_view unit) const {
  const std::optional<QPoint> at = readPoint(member(entry(unit), "at"));
  if (!at) return std::nullopt;
  return Placement{*at, member(entry(unit), "mirrored").boolean()};
}

Route StoredDrawing::cornersOf(std::string_view stream) const {
  Route corners;
  for (const Value& item : member(entry(stream), "corners").items()) {
    const std::optional<QPoint> corner = readPoint(item);
    if (!corner) return {};
    corners.push_back(*corner);
  }
  return corners;
}

std::optional<QPoint> StoredDrawing::endOf(std::string_view stream) const {
  return readPoint(member(entry(stream), "end"));
}

Keys StoredDrawing::shownOn(std::string_view name, LabelKind kind) const {
  return readKeys(member(entry(name), "show"), shownFor(kind));
}

std::vector<Note> StoredDrawing::notes() const {
  std::vector<Note> notes;
  for (const Value& item : member(*drawing_, "notes").items()) {
    notes.push_back({readPoint(member(item, "at")).value_or(QPoint()), qt(member(item, "text").text())});
  }
  return notes;
}

void storeGeometry(Project& project, const Diagram& diagram) {
  Value& units = partOf(project, "units");
  for (const Diagram::Unit& unit : diagram.units) {
    Value& entry = units[unit.name];
    put(entry, "at", written(unit.place->at));
    put(entry, "mirrored", unit.place->mirrored ? Value(true) : Value());
  }
  Value& streams = partOf(project, "streams");
  for (const Diagram::Stream& stream : diagram.streams) {
    if (stream.corners.empty() && !stream.end && streams.find(stream.name) == nullptr) continue;
    Value& entry = streams[stream.name];
    put(entry, "corners", written(stream.corners));
    put(entry, "end", stream.end ? written(*stream.end) : Value());
  }
  std::vector<Value>& notes = notesOf(project);
  for (std::size_t i = 0; i < std::min(notes.size(), diagram.notes.size()); ++i) {
    if (notes[i].isObject()) notes[i]["at"] = written(snapped(diagram.notes[i].topLeft()));
  }
  tidy(project);
}

void eraseGeometry(Project& project) {
  for (const Section section : drawnSections) {
    for (Member& entry : partOf(project, keyOf(section)).members()) {
      for (const char* key : {"at", "mirrored", "corners", "end"}) put(entry.value, key, {});
    }
  }
  tidy(project);
}

void forgetCorners(Project& project, std::string_view stream) {
  put(partOf(project, "streams")[stream], "corners", {});
  tidy(project);
}

void eraseEntry(Project& project, Section section, std::string_view name) {
  put(partOf(project, keyOf(section)), name, {});
  tidy(project);
}

void storeShown(Project& project, LabelKind kind, const Keys& keys) {
  partOf(project, "labels")[kindKeys.at(static_cast<std::size_t>(kind))] = written(keys);
}

void storeShown(Project& project, Section section, std::string_view name, const std::optional<Keys>& keys) {
  put(partOf(project, keyOf(section))[name], "show", keys ? written(*keys) : Value());
  tidy(project);
}

void storeNote(Project& project, std::size_t index, const Note& note) {
  std::vector<Value>& notes = notesOf(project);
  Value& entry = index < notes.size() ? notes[index] : notes.emplace_back();
  entry["at"] = written(note.at);
  entry["text"] = note.text.toStdString();
}

void eraseNote(Project& project, std::size_t index) {
  std::vector<Value>& notes = notesOf(project);
  if (index < notes.size()) notes.erase(notes.begin() + static_cast<std::ptrdiff_t>(index));
  tidy(project);
}

void mergeDrawing(Project& project, const Project& other) {
  const Value& drawing = member(other.root(), "drawing");
  for (const Section section : drawnSections) {
    for (const Member& entry : member(drawing, keyOf(section)).members()) {
      partOf(project, keyOf(section))[entry.key] = entry.value;
    }
  }
  for (const Value& note : member(drawing, "notes").items()) notesOf(project).push_back(note);
  tidy(project);
}

void copyDrawing(const Project& project, Project& part, std::span<const Note> notes) {
  const Value& drawing = member(project.root(), "drawing");
  for (const Section section : drawnSections) {
    for (const Member& entry : part.entries(section)) {
      const Value& drawn = member(member(drawing, keyOf(section)), entry.key);
      partOf(part, keyOf(section))[entry.key] = drawn;
    }
  }
  for (std::size_t i = 0; i < notes.size(); ++i) storeNote(part, i, notes[i]);
  tidy(part);
}

}  // namespace gibbsflow::gui::pfd
