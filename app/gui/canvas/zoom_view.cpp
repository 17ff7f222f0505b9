#include "app/gui/canvas/zoom_view.hpp"

#include <QScrollBar>
#include <QWheelEvent>
#include <algorithm>
#include <cmath>

namespace gibbsflow::gui::pfd {
namespace {

constexpr double leastZoom = 0.02;
constexpr double mostZoom = 5;
constexpr double mostZoomToFit = 1.25;

}  // namespace

ZoomView::ZoomView(QWidget* parent) : QGraphicsView(parent) {
  setScene(new QGraphicsScene(this));
  setFrameShape(QFrame::NoFrame);
  setTransformationAnchor(NoAnchor);
  for (const auto policy : {&ZoomView::setHorizontalScrollBarPolicy, &ZoomView::setVerticalScrollBarPolicy}) {
    (this->*policy)(Qt::ScrollBarAlwaysOn);
  }
  for (const QScrollBar* bar : {horizontalScrollBar(), verticalScrollBar()}) {
    connect(bar, &QScrollBar::actionTriggered, this, &ZoomView::stopFitting);
  }
}

QRectF ZoomView::visibleBox() const {
  return viewportTransform().inverted().mapRect(QRectF(viewport()->rect()));
}

void ZoomView::extendSheet(const QRectF& shown) {
  const QSizeF room = QSizeF(viewport()->size()) / zoom();
  setSceneRect(contents_.adjusted(-room.width(), -room.height(), room.width(), room.height()) | shown);
}

void ZoomView::setContents(const QRectF& bounds) {
  contents_ = bounds;
  extendSheet(visibleBox());
}

void ZoomView::setZoom(double zoom, std::optional<QPointF> anchor) {
  stopFitting();
  const QPointF position = anchor.value_or(QRectF(viewport()->rect()).center());
  const QPointF held = toSheet(position);
  zoom = std::clamp(zoom, leastZoom, mostZoom);
  setTransform(QTransform::fromScale(zoom, zoom));
  extendSheet({held - position / zoom, QSizeF(viewport()->size()) / zoom});
  panBy((position - viewportTransform().map(held)).toPoint());
}

void ZoomView::fit() {
  constexpr QSizeF margins(24, 24);
  const QSizeF room = QSizeF(viewport()->size()) - margins;
  setZoom(contents_.isEmpty()
              ? 1
              : std::min({mostZoomToFit, room.width() / contents_.width(), room.height() / contents_.height()}));
  centerOn(contents_.center());
  extendSheet(visibleBox());
  fitting_ = true;
}

void ZoomView::panBy(QPoint pixels) {
  stopFitting();
  extendSheet(visibleBox().translated(-QPointF(pixels) / zoom()));
  horizontalScrollBar()->setValue(horizontalScrollBar()->value() - pixels.x());
  verticalScrollBar()->setValue(verticalScrollBar()->value() - pixels.y());
}

void ZoomView::wheelEvent(QWheelEvent* event) {
  constexpr double zoomPerNotch = 1.2;
  const bool touchpad = event->phase() != Qt::NoScrollPhase || event->angleDelta().x() != 0;
  if (event->modifiers().testFlag(Qt::ShiftModifier)) {
    panBy({event->angleDelta().x() + event->angleDelta().y(), 0});
  } else if (touchpad && !event->modifiers().testFlag(Qt::ControlModifier)) {
    panBy(event->pixelDelta().isNull() ? event->angleDelta() : event->pixelDelta());
  } else {
    const double notches = event->angleDelta().y() / double{QWheelEvent::DefaultDeltasPerStep};
    setZoom(zoom() * std::pow(zoomPerNotch, notches), event->position());
  }
}

void ZoomView::resizeEvent(QResizeEvent* event) {
  const QRectF shown = visibleBox();
  extendSheet(shown);
  QGraphicsView::resizeEvent(event);
  if (fitting_) fit();
}

bool ZoomView::viewportEvent(QEvent* event) {
  const auto* pinch = event->type() == QEvent::NativeGesture ? static_cast<QNativeGestureEvent*>(event) : nullptr;
  if (pinch == nullptr || pinch->gestureType() != Qt::ZoomNativeGesture) return QGraphicsView::viewportEvent(event);
  setZoom(zoom() * (1 + pinch->value()), pinch->position());
  return true;
}

}  // namespace gibbsflow::gui::pfd
