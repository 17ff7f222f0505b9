#pragma once

#include <QScrollArea>

#include "app/gui/canvas/canvas_view.hpp"

namespace gibbsflow::gui {

/// The equipment that can be placed on a canvas: by dragging, by a click here and one there, or with Enter.
/// Each type's button has the type's name as its object name. It takes as many columns as fit.
class Palette : public QWidget {
 public:
  explicit Palette(CanvasView& canvas, QWidget* parent = nullptr);

  QSize sizeHint() const override;
  QSize minimumSizeHint() const override;

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  class Tile;

  QSize tileSize() const;

  QScrollArea* area_;
  std::vector<Tile*> tiles_;
};

}  // namespace gibbsflow::gui
