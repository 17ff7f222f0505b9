// The part of CanvasView that turns the mouse and the keys into gestures.
#include <QApplication>
#include <QMenu>
#include <QMimeData>
#include <QMouseEvent>
#include <QToolTip>

#include "app/gui/canvas/canvas_actions.hpp"
#include "app/gui/canvas/canvas_view.hpp"
#include "app/gui/canvas/editing/gestures.hpp"
#include "app/gui/text.hpp"

namespace gibbsflow::gui {

using namespace pfd;

namespace {

std::set<std::size_t>& setFor(Chosen& chosen, const Hit& hit) {
  return hit.onUnit() ? chosen.units : hit.onStream() ? chosen.streams : chosen.notes;
}

bool extends(const QInputEvent& event) {
  return event.modifiers().testAnyFlags(Qt::ShiftModifier | Qt::ControlModifier);
}

Qt::CursorShape cursorOver(const Picture& picture, const Hit& hit) {
  if (hit.part == Hit::Part::outlet || hit.part == Hit::Part::end) return Qt::CrossCursor;
  if (hit.part == Hit::Part::badge) return Qt::PointingHandCursor;
  if (hit.part != Hit::Part::line) return Qt::ArrowCursor;
  const Route& route = picture.settledDraft().streams[hit.index].route;
  return route[hit.segment].y() == route[hit.segment + 1].y() ? Qt::SplitVCursor : Qt::SplitHCursor;
}

QString tipFor(const Picture& picture, const Hit& hit) {
  constexpr std::size_t mostMessages = 6;
  if (!hit.onUnit() && !hit.onStream()) return {};
  const Picture::Item& item = (hit.onUnit() ? picture.units() : picture.streams())[hit.index];
  const Diagram& diagram = picture.diagram();
  QStringList lines{qt(hit.onUnit() ? diagram.units[hit.index].name : diagram.streams[hit.index].name)};
  lines += item.caption.lines;
  if (!item.caption.lines.empty() && picture.results() != Picture::Results::current) {
    lines += QObject::tr("These results are out of date.");
  }
  for (const Message& message : std::span(item.messages).first(std::min(mostMessages, item.messages.size()))) {
    lines += lineOf(message);
  }
  return plainTip(lines.join('\n'));
}

}  // namespace

Pointer CanvasView::pointerAt(QPointF position, Qt::KeyboardModifiers modifiers) const {
  constexpr double reachInPixels = 6;
  const bool snap = actions_->snap->isChecked() && !modifiers.testFlag(Qt::AltModifier);
  return {toSheet(position), reachInPixels / zoom(), snap};
}

Hit CanvasView::hitAt(QPointF position) const {
  const Pointer pointer = pointerAt(position);
  return picture().hit(pointer.at, pointer.reach);
}

void CanvasView::chooseOnPress(const Hit& hit, bool extend) {
  Chosen chosen = editor_->chosen();
  const bool something = hit.part != Hit::Part::nothing;
  const bool already = something && setFor(chosen, hit).contains(hit.index);
  if (!extend && !already) chosen = {};
  if (something) setFor(chosen, hit).insert(hit.index);
  if (something && extend && already) setFor(chosen, hit).erase(hit.index);
  editor_->choose(chosen);
}

void CanvasView::hover(std::optional<QPointF> position) {
  pointer_ = position ? std::optional(toSheet(*position)) : std::nullopt;
  if (gesture_ != nullptr) return;
  const Hit hit = position ? hitAt(*position) : Hit();
  viewport()->setCursor(spaceHeld_ ? Qt::OpenHandCursor : cursorOver(picture(), hit));
  std::optional<std::size_t> unit;
  if (hit.onUnit()) unit = hit.index;
  if (hit.part == Hit::Part::outlet) unit = picture().diagram().streams[hit.index].from;
  if (std::exchange(hoveredUnit_, unit) != unit) viewport()->update();
}

void CanvasView::moveGesture(QPointF position, Qt::KeyboardModifiers modifiers) {
  stopFitting();
  gesture_->move(pointerAt(position, modifiers));
  viewport()->update();
}

void CanvasView::endGesture(bool finish) {
  press_.reset();
  const std::unique_ptr<Gesture> gesture = std::move(gesture_);
  if (gesture == nullptr) return;
  emit hint({});
  if (finish) gesture->finish();
  viewport()->unsetCursor();
  viewport()->update();
  emit placingEnded();
}

void CanvasView::mousePressEvent(QMouseEvent* event) {
  if (event->button() == Qt::MiddleButton || (event->button() == Qt::LeftButton && spaceHeld_)) {
    panningFrom_ = event->pos();
    return viewport()->setCursor(Qt::ClosedHandCursor);
  }
  if (event->button() != Qt::LeftButton) return endGesture(false);
  if (gesture_ != nullptr) return;
  document().endMerge();
  chooseOnPress(hitAt(event->position()), extends(*event));
  press_ = event->pos();
}

void CanvasView::mouseMoveEvent(QMouseEvent* event) {
  if (panningFrom_) return panBy(event->pos() - std::exchange(*panningFrom_, event->pos()));
  hover(event->position());
  constexpr int leastDrag = 4;
  if (press_ && gesture_ == nullptr && (event->pos() - *press_).manhattanLength() >= leastDrag) {
    gesture_ = dragFrom(*editor_, hitAt(*press_), toSheet(*press_));
  }
  if (gesture_ == nullptr) return;
  const QRect inside = viewport()->rect();
  const QPoint nearest(std::clamp(event->pos().x(), 0, inside.right()),
                       std::clamp(event->pos().y(), 0, inside.bottom()));
  if (press_ && nearest != event->pos()) panBy(directionOf(event->pos(), nearest) * gridStep);
  moveGesture(event->position(), event->modifiers());
}

void CanvasView::mouseReleaseEvent(QMouseEvent* event) {
  if (panningFrom_) {
    panningFrom_.reset();
  } else if (event->button() == Qt::LeftButton && gesture_ != nullptr) {
    moveGesture(event->position(), event->modifiers());
    endGesture(true);
  } else if (std::exchange(press_, std::nullopt) && !extends(*event)) {
    // A click on one of several selected things leaves that one alone selected.
    const Hit hit = hitAt(event->position());
    Chosen alone;
    if (hit.part != Hit::Part::nothing) setFor(alone, hit).insert(hit.index);
    editor_->choose(alone);
    if (hit.part == Hit::Part::badge) document().reveal(qt(picture().units()[hit.index].messages.front().tag));
  }
  hover(event->position());
}

void CanvasView::mouseDoubleClickEvent(QMouseEvent* event) {
  if (event->button() != Qt::LeftButton || spaceHeld_ || extends(*event) || gesture_ != nullptr) {
    return mousePressEvent(event);
  }
  const Hit hit = hitAt(event->position());
  if (hit.part != Hit::Part::nothing) return editText(hit);
  editNote(picture().notes().size(), snapped(toSheet(event->position())));
}

void CanvasView::contextMenuEvent(QContextMenuEvent* event) {
  if (event->reason() == QContextMenuEvent::Mouse) chooseOnPress(hitAt(event->pos()), false);
  auto* menu = new QMenu(this);
  menu->setAttribute(Qt::WA_DeleteOnClose);
  for (QAction* action : actions_->context()) {
    if (action == nullptr) menu->addSeparator();
    if (action != nullptr) menu->addAction(action);
  }
  menu->popup(event->globalPos());
}

void CanvasView::keyPressEvent(QKeyEvent* event) {
  const int key = event->key();
  const QPoint way((key == Qt::Key_Right) - (key == Qt::Key_Left), (key == Qt::Key_Down) - (key == Qt::Key_Up));
  const QPoint step = way * gridStep * (event->modifiers().testFlag(Qt::ShiftModifier) ? 5 : 1);
  if (key == Qt::Key_Escape) {
    gesture_ != nullptr ? endGesture(false) : editor_->choose({});
  } else if (key == Qt::Key_Space) {
    spaceHeld_ = true;
    if (!panningFrom_) viewport()->setCursor(Qt::OpenHandCursor);
  } else if (way.isNull()) {
    ZoomView::keyPressEvent(event);
  } else if (editor_->chosen().empty()) {
    panBy(-4 * step);
  } else {
    const auto nudge = [step](Diagram& diagram, const Group& group) { shift(diagram, group, step); };
    stopFitting();
    editor_->arrange(tr("Move"), nudge, "nudge " + document().selection().join('.'));
  }
}

void CanvasView::keyReleaseEvent(QKeyEvent* event) {
  if (event->key() != Qt::Key_Space || event->isAutoRepeat()) return ZoomView::keyReleaseEvent(event);
  spaceHeld_ = false;
  viewport()->unsetCursor();
}

void CanvasView::focusOutEvent(QFocusEvent* event) {
  ZoomView::focusOutEvent(event);
  spaceHeld_ = false;
}

bool CanvasView::viewportEvent(QEvent* event) {
  // A menu that opens over the canvas still acts where the pointer was.
  const auto* popup = qobject_cast<QMenu*>(QApplication::activePopupWidget());
  if (event->type() == QEvent::Leave && (popup == nullptr || popup->parent() != this)) hover(std::nullopt);
  if (event->type() != QEvent::ToolTip) return ZoomView::viewportEvent(event);
  const auto* help = static_cast<QHelpEvent*>(event);
  QToolTip::showText(help->globalPos(), tipFor(picture(), hitAt(help->pos())), viewport());
  return true;
}

void CanvasView::dragEnterEvent(QDragEnterEvent* event) {
  const UnitType* type = findType(document().registry(), event->mimeData()->data(unitMimeType).toStdString());
  if (type == nullptr && !event->mimeData()->hasUrls() && !event->mimeData()->hasText()) return event->ignore();
  if (type != nullptr) gesture_ = placing(*editor_, *type);
  if (type == nullptr) emit hint(tr("Drop a size analysis on the stream that was sampled."));
  event->acceptProposedAction();
}

void CanvasView::dragMoveEvent(QDragMoveEvent* event) {
  event->setAccepted(gesture_ != nullptr || hitAt(event->position()).onStream());
  if (gesture_ != nullptr) moveGesture(event->position(), event->modifiers());
}

void CanvasView::dragLeaveEvent(QDragLeaveEvent* /*event*/) {
  endGesture(false);
}

void CanvasView::dropEvent(QDropEvent* event) {
  if (gesture_ == nullptr) {
    const Hit hit = hitAt(event->position());
    event->setDropAction(Qt::CopyAction);  // a move would take the cells out of their spreadsheet
    return event->setAccepted(hit.onStream() && holdAnalysis(hit.index, *event->mimeData()));
  }
  moveGesture(event->position(), event->modifiers());
  endGesture(true);
  event->acceptProposedAction();
  setFocus();
}

}  // namespace gibbsflow::gui
