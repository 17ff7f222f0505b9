#pragma once

#include "app/gui/canvas/editing/stored.hpp"
#include "app/gui/canvas/geometry/draft.hpp"
#include "app/gui/canvas/painting/lettering.hpp"
#include "app/gui/document/document.hpp"

namespace gibbsflow::gui::pfd {

/// A part of the picture under the pointer.
struct Hit {
  enum class Part { nothing, unit, badge, outlet, end, line, streamLabel, note };

  Part part = Part::nothing;
  std::size_t index = 0;  ///< of the unit, the stream or the note
  qsizetype segment = 0;  ///< of a line

  bool onUnit() const { return part == Part::unit || part == Part::badge; }
  bool onStream() const { return part >= Part::outlet && part <= Part::streamLabel; }
  bool operator==(const Hit&) const = default;
};

/// A flowsheet as it is drawn, with its text. Units and streams have the same indices as in the flowsheet.
class Picture {
 public:
  enum class Results {
    current,
    pending,   ///< a solve is under way, and these are from the one before
    outdated,  ///< the flowsheet has changed, and cannot be solved or is not being solved
  };
  struct Item {
    Caption caption;
    Lettering::Style style = Lettering::Style::unit;
    LabelKind kind = LabelKind::units;
    std::vector<Message> messages;  ///< the worst first
    bool offLine = false;

    /// None for mere notices.
    std::optional<Severity> badge() const;
  };

  explicit Picture(const QFont& font) : lettering_(font) {}

  /// Lays out and routes again only if something has changed that the geometry depends on.
  void read(std::shared_ptr<const Flowsheet> flowsheet, const Project& project);
  void readResults(const Document& document);
  /// Those of any solution, which may be null, and without messages.
  void readResults(const Solution* solution);
  /// Shows the same things in other places, until `endPreview`. It routes again only what has been disturbed.
  void preview(Diagram moved);
  void endPreview() { preview_.reset(); }

  const Lettering& lettering() const { return lettering_; }
  /// Every unit has its place. A preview changes `draft` and `noteBox`, and leaves these two as they were.
  const Diagram& diagram() const { return diagram_; }
  const Draft& settledDraft() const { return draft_; }
  const Draft& draft() const { return preview_ ? preview_->draft : draft_; }
  const QRectF& noteBox(std::size_t note) const { return (preview_ ? preview_->notes : diagram_.notes)[note]; }
  const std::vector<Item>& units() const { return units_; }
  const std::vector<Item>& streams() const { return streams_; }
  const std::vector<Note>& notes() const { return notes_; }
  const QStringList& noteLines(std::size_t note) const { return noteLines_[note]; }
  Results results() const { return results_; }

  QRectF unitBadge(std::size_t unit) const;
  QRectF streamBadge(std::size_t stream) const;
  /// What is at a point, or for lines and handles within `reach` of it, leaving any preview aside.
  Hit hit(QPointF point, double reach) const;
  Hit hitLine(QPointF point, double reach) const;

 private:
  struct Preview {
    Draft draft;
    std::vector<QRectF> notes;
  };

  Hit hitHandle(QPointF point, double reach) const;
  void readMessages(const std::vector<Message>& messages);
  void readCaptions(const StoredDrawing& stored, Diagram& diagram);

  Lettering lettering_;
  std::shared_ptr<const Flowsheet> flowsheet_;
  Diagram written_;  // before the automatic layout
  Diagram diagram_;
  Draft draft_;
  std::optional<Preview> preview_;
  std::vector<Item> units_;
  std::vector<Item> streams_;
  std::vector<Note> notes_;
  std::vector<QStringList> noteLines_;
  Results results_ = Results::current;
};

}  // namespace gibbsflow::gui::pfd
