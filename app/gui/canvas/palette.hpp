#pragma once

#include <QWidget>

#include "app/gui/canvas/canvas_view.hpp"

namespace gibbsflow::gui {

/// The equipment that can be placed on a canvas. It suits a dock at the side, about 170 pixels wide.
class Palette : public QWidget {
 public:
  explicit Palette(CanvasView& /*canvas*/, QWidget* parent = nullptr) : QWidget(parent) {}
};

}  // namespace gibbsflow::gui
