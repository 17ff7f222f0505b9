#include "app/gui/canvas/canvas_view.hpp"

namespace gibbsflow::gui {

CanvasView::CanvasView(Document& /*document*/, QWidget* parent) : QGraphicsView(parent) {}

void CanvasView::fit() {
  fitInView(sceneRect(), Qt::KeepAspectRatio);
}

}  // namespace gibbsflow::gui
