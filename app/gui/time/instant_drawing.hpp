#pragma once

#include "app/gui/canvas/painting/picture.hpp"
#include "app/gui/canvas/zoom_view.hpp"

namespace gibbsflow::gui {

/// The drawing, with the labels of one instant of a run. It can be zoomed and panned, but not edited.
class InstantDrawing : public pfd::ZoomView {
  Q_OBJECT

 public:
  InstantDrawing();

  void showState(const std::shared_ptr<const Solution>& state);
  const pfd::Picture& picture() const { return picture_; }

 protected:
  void drawForeground(QPainter* painter, const QRectF& exposed) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;

 private:
  pfd::Picture picture_;
  std::shared_ptr<const Flowsheet> drawn_;
  QPoint held_;
};

}  // namespace gibbsflow::gui
