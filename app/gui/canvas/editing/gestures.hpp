#pragma once

#include "app/gui/canvas/editing/editor.hpp"

namespace gibbsflow::gui::pfd {

struct Pointer {
  QPointF at;
  double reach = 0;  ///< how near counts as on a line, at the present zoom
  bool snap = true;
};

/// A drag in progress. It changes nothing until `finish`, so one that is dropped leaves no trace.
class Gesture {
 public:
  explicit Gesture(Editor& editor) : editor_(editor) {}
  Gesture(const Gesture&) = delete;
  Gesture& operator=(const Gesture&) = delete;
  virtual ~Gesture() { editor_.picture().endPreview(); }

  virtual void move(const Pointer& pointer) = 0;
  virtual void finish() = 0;
  virtual void paint(QPainter& /*painter*/, Artist& /*artist*/) const {}

 protected:
  Editor& editor() const { return editor_; }
  const Picture& picture() const { return editor_.picture(); }

 private:
  Editor& editor_;
};

/// What a drag from this part of the picture does: move, connect, adjust a route, or select with a band.
std::unique_ptr<Gesture> dragFrom(Editor& editor, const Hit& hit, QPointF start);

/// Carries a new unit to its place.
std::unique_ptr<Gesture> placing(Editor& editor, const UnitType& type);

}  // namespace gibbsflow::gui::pfd
