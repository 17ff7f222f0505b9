#pragma once

#include "app/gui/canvas/painting/artist.hpp"

namespace gibbsflow::gui::pfd {

/// Keeps the picture of a document up to date, and turns what the user does to it into edits, one undo step each.
/// An edit to an automatic layout first writes every unit's place, so that nothing else moves.
class Editor : public QObject {
  Q_OBJECT

 public:
  /// A unit on its way to being placed.
  struct Newcomer {
    const UnitType* type = nullptr;
    Diagram::Unit unit;
    std::vector<std::string> outlets;
  };

  Editor(Document& document, const QFont& font);

  Document& document() const { return *document_; }
  Picture& picture() { return picture_; }
  const Picture& picture() const { return picture_; }
  void setFont(const QFont& font);

  const Chosen& chosen() const { return chosen_; }
  void choose(const Chosen& chosen);
  void chooseAll();

  Newcomer newcomer(const UnitType& type) const;
  /// Adds the unit at its place, or on the line that `onto` has hit.
  void add(const Newcomer& newcomer, const Hit& onto);
  /// Adds a unit as near to a point as there is room.
  void addAt(const UnitType& type, QPoint point);
  /// Whether a unit has no streams yet, and could take one through it.
  bool canInsert(std::size_t unit) const;
  void insert(Diagram moved, std::size_t unit, const Hit& onto);
  /// `port` is one of the unit's named inlets, or 0.
  void connectTo(std::size_t stream, std::size_t unit, std::size_t port);
  /// Makes a stream leave the flowsheet at a point.
  void leaveAt(std::size_t stream, QPoint point);
  bool rename(const Hit& hit, const QString& name);
  void removeChosen();

  /// Stores the geometry of the picture's diagram after a change.
  void store(const QString& description, const Diagram& changed, const QString& mergeKey = {});
  /// Changes the places of what is chosen, unless that would set one unit on another.
  void arrange(const QString& description, const std::function<void(Diagram&, const Group&)>& change,
               const QString& mergeKey = {});
  void resetRoutes();
  void layOutAgain();

  /// Blank text removes the note.
  void writeNote(std::size_t index, const Note& note);

  /// What is chosen, as the text of a project.
  QString copyChosen() const;
  /// Adds the units and notes of a project's text, about `centre` if that is given and otherwise near where they were.
  void paste(const QString& text, std::optional<QPointF> centre);

 signals:
  /// The picture has been read again, so indices into it no longer hold.
  void rebuilt();
  /// It needs painting again.
  void changed();
  void hint(const QString& text);

 private:
  void readProject();
  void readResults();
  void readSelection();
  void insertInto(Project& project, Diagram diagram, std::size_t unit, std::span<const std::string> outlets,
                  const Hit& onto) const;

  Document* document_;
  Picture picture_;
  Chosen chosen_;
};

}  // namespace gibbsflow::gui::pfd
