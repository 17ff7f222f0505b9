#include "app/gui/time/instant_drawing.hpp"

#include <QMouseEvent>
#include <QPainter>
#include <utility>

#include "app/gui/canvas/painting/artist.hpp"

namespace gibbsflow::gui {

InstantDrawing::InstantDrawing() : ZoomView(nullptr), picture_(font()) {
  setAccessibleName(tr("Flowsheet at the cursor"));
  setToolTip(tr("Scroll to zoom, drag to move, and double-click to see it all."));
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  viewport()->setCursor(Qt::OpenHandCursor);
}

void InstantDrawing::showState(const std::shared_ptr<const Solution>& state) {
  if (std::exchange(drawn_, state->flowsheet) != state->flowsheet) {
    const QRectF before = picture_.draft().bounds;
    picture_.read(drawn_, drawn_->project());
    setContents(picture_.draft().bounds);
    if (picture_.draft().bounds != before) fit();
  }
  picture_.readResults(state.get());
  viewport()->update();
}

void InstantDrawing::drawForeground(QPainter* painter, const QRectF& exposed) {
  pfd::Artist artist(pfd::Inks::of(palette()), pfd::Artist::Medium::screen);
  painter->fillRect(exposed.adjusted(-1 / zoom(), -1 / zoom(), 1 / zoom(), 1 / zoom()), artist.inks().paper);
  artist.paint(*painter, picture_, exposed);
}

void InstantDrawing::mousePressEvent(QMouseEvent* event) {
  held_ = event->pos();
}

void InstantDrawing::mouseMoveEvent(QMouseEvent* event) {
  if (event->buttons() != Qt::NoButton) panBy(event->pos() - held_);
  held_ = event->pos();
}

void InstantDrawing::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
  fit();
}

}  // namespace gibbsflow::gui
