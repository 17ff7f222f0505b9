#pragma once

#include <QTest>

#include "app/gui/canvas/canvas_view.hpp"
#include "app/gui/canvas/painting/picture.hpp"
#include "app/gui/canvas/palette.hpp"
#include "tests/support/testing.hpp"
#include "units/registry.hpp"

namespace gibbsflow::testing {

/// A canvas and its palette in a window, worked with mouse and key events. Points are on the sheet.
class Board {
 public:
  explicit Board(Project opened = {}, const Registry& registry = standardUnits());

  const gui::pfd::Picture& picture() const { return canvas.picture(); }
  const gui::pfd::Draft::Unit& unit(std::string_view name) const;
  const gui::pfd::Draft::Stream& stream(std::string_view name) const;
  QPoint at(std::string_view name) const { return unit(name).shape.place.at; }
  /// The middle of a stream's longest segment.
  QPoint along(std::string_view name) const;
  /// "from > to" as the project has it, or "none".
  std::string endsOf(const std::string& name) const;
  int steps() { return document.undoStack().count(); }

  void press(QPointF point, Qt::KeyboardModifiers modifiers = {});
  void move(QPointF point, Qt::KeyboardModifiers modifiers = {});
  void release(QPointF point, Qt::KeyboardModifiers modifiers = {});
  void click(QPointF point, Qt::KeyboardModifiers modifiers = {});
  void doubleClick(QPointF point);
  void drag(QPointF from, QPointF to, Qt::KeyboardModifiers modifiers = {});
  /// Clicks each unit, with Shift after the first.
  void select(std::initializer_list<std::string_view> names);
  /// Clicks a type in the palette and then the sheet.
  void place(const QString& type, QPointF point);
  /// From the outlet of the stream with this name, which for an open outlet is "unit.outlet".
  void connect(std::string_view name, std::string_view to);
  /// These go to the widget that has the focus.
  void key(Qt::Key key, Qt::KeyboardModifiers modifiers = {});
  void type(const QString& text);
  void trigger(const char* action);
  void activate();
  void waitForSolve();

  gui::Document document;
  QWidget window;
  gui::CanvasView canvas;
  gui::Palette palette;
  QString hint;
};

Project sampleCircuit();
/// A feed and the tanks T1 to T3, 200 apart on the line y = 0, joined by S1 to S3 and leaving by `product`.
Project shortRow();

/// Whatever would spoil a drawing, one line to each, found by comparing every part with every other.
std::string faultsOf(const gui::pfd::Picture& picture);
/// Only those that even a crowded drawing must be free of: streams that slant, come loose or cross a unit.
std::string streamFaultsOf(const gui::pfd::Picture& picture);

}  // namespace gibbsflow::testing
