#include "app/gui/time/time_line.hpp"

#include <QMenu>
#include <QMouseEvent>
#include <QPainter>
#include <algorithm>
#include <utility>

#include "app/gui/text.hpp"
#include "app/gui/theme/theme.hpp"

namespace gibbsflow::gui {
namespace {

constexpr int endMargin = 20;
constexpr int markRadius = 6;
constexpr int handleRadius = 6;

}  // namespace

TimeLine::TimeLine() {
  setAccessibleName(tr("Time line"));
  setFocusPolicy(Qt::StrongFocus);
  setMouseTracking(true);
  setFixedHeight(2 * fontMetrics().height() + 4 * handleRadius);
}

void TimeLine::showPlan(const TimeScale& scale, std::vector<Step> steps, std::vector<double> scheduled) {
  scale_ = scale;
  steps_ = std::move(steps);
  scheduled_ = std::move(scheduled);
  update();
}

void TimeLine::showCursor(std::optional<double> time, double reached) {
  cursor_ = time;
  reached_ = reached;
  update();
}

QPoint TimeLine::positionOf(double time) const {
  return {endMargin + qRound(std::clamp(time / scale_.end(), 0.0, 1.0) * (width() - 2 * endMargin)), height() / 2 + 2};
}

QPoint TimeLine::markOf(double time) const {
  return {positionOf(time).x(), fontMetrics().height() / 2 + 3};
}

double TimeLine::timeAt(int x) const {
  return scale_.end() * std::clamp(static_cast<double>(x - endMargin) / (width() - 2 * endMargin), 0.0, 1.0);
}

std::optional<std::size_t> TimeLine::stepAt(QPoint point) const {
  for (std::size_t i = steps_.size(); i-- > 0;) {
    if ((markOf(steps_[i].time) - point).manhattanLength() <= 2 * markRadius) return i;
  }
  return std::nullopt;
}

void TimeLine::paintSteps(QPainter& painter) const {
  const QColor colour = seriesColour(1);
  painter.setPen(QPen(colour, 1));
  for (const double time : scheduled_)
    painter.drawLine(positionOf(time), positionOf(time) - QPoint(0, handleRadius + 2));
  for (const Step& step : steps_) {
    const QPoint mark = markOf(step.time);
    painter.setPen(QPen(colour, 1.5));
    painter.setBrush(colour);
    painter.drawLine(mark, positionOf(step.time));
    const QPoint across(markRadius - 1, 0);
    painter.drawPolygon(
        QPolygon({mark - across, mark - across.transposed(), mark + across, mark + across.transposed()}));

    // Its text has the room up to the next mark. Of several at one time, the last is named.
    int right = width();
    for (const Step& other : steps_) {
      if (std::pair(other.time, &other) > std::pair(step.time, &step))
        right = std::min(right, markOf(other.time).x() - markRadius);
    }
    const int left = mark.x() + markRadius + 4;
    painter.setPen(palette().color(QPalette::Text));
    painter.drawText(QRect(left, 0, std::max(right - left, 0), 2 * mark.y()), Qt::AlignVCenter,
                     fontMetrics().elidedText(step.text, Qt::ElideLeft, right - left));
  }
  if (!steps_.empty() || !isEnabled()) return;
  painter.setPen(palette().color(QPalette::PlaceholderText));
  painter.drawText(QRect(0, 0, width(), 2 * markOf(0).y()), Qt::AlignCenter, tr("Double-click to place a step"));
}

void TimeLine::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  painter.setRenderHint(QPainter::Antialiasing);
  const QColor accent = palette().color(QPalette::Active, QPalette::Highlight);
  painter.setPen(palette().color(QPalette::PlaceholderText));
  for (const double time : scale_.ticks(width() / 70)) {
    const QPoint foot = positionOf(time) + QPoint(0, handleRadius);
    painter.drawLine(positionOf(time), foot);
    painter.drawText(QRect(foot.x() - 40, foot.y(), 80, height() - foot.y()), Qt::AlignCenter, scale_.text(time));
  }
  paintSteps(painter);
  painter.setPen(QPen(palette().color(QPalette::Mid), 4, Qt::SolidLine, Qt::RoundCap));
  painter.drawLine(positionOf(0), positionOf(scale_.end()));
  if (!cursor_) return;
  painter.setPen(QPen(accent, 4, Qt::SolidLine, Qt::RoundCap));
  painter.drawLine(positionOf(0), positionOf(reached_));
  painter.setPen(QPen(accent, 2));
  painter.setBrush(hasFocus() ? accent : palette().color(QPalette::Base));
  painter.drawEllipse(positionOf(*cursor_), handleRadius, handleRadius);
}

void TimeLine::mousePressEvent(QMouseEvent* event) {
  if (event->button() != Qt::LeftButton) return;
  dragged_ = stepAt(event->pos());
  if (!dragged_) emit cursorMoved(timeAt(event->pos().x()));
}

void TimeLine::mouseMoveEvent(QMouseEvent* event) {
  if (event->buttons().testFlag(Qt::LeftButton)) {
    const double time = timeAt(event->pos().x());
    return dragged_ ? emit stepMoved(*dragged_, time) : emit cursorMoved(time);
  }
  const std::optional<std::size_t> step = stepAt(event->pos());
  setCursor(step ? Qt::SizeHorCursor : Qt::ArrowCursor);
  setToolTip(step ? plainTip(tr("At %1: %2").arg(scale_.text(steps_[*step].time), steps_[*step].text))
                  : tr("Drag to move through the run. Double-click to place a step."));
}

void TimeLine::mouseReleaseEvent(QMouseEvent* /*event*/) {
  if (std::exchange(dragged_, std::nullopt)) emit stepDropped();
}

void TimeLine::mouseDoubleClickEvent(QMouseEvent* event) {
  if (event->button() == Qt::LeftButton && !stepAt(event->pos())) emit stepPlaced(timeAt(event->pos().x()));
}

void TimeLine::contextMenuEvent(QContextMenuEvent* event) {
  auto* menu = new QMenu(this);
  menu->setAttribute(Qt::WA_DeleteOnClose);
  if (const std::optional<std::size_t> step = stepAt(event->pos()))
    menu->addAction(tr("Remove this step"), this, [this, step] { emit stepRemoved(*step); });
  menu->addAction(tr("Place a step here"), this, [this, time = timeAt(event->pos().x())] { emit stepPlaced(time); });
  menu->popup(event->globalPos());
}

void TimeLine::keyPressEvent(QKeyEvent* event) {
  constexpr int rowsInAPage = 10;
  switch (event->key()) {
    case Qt::Key_Left:
      return emit cursorNudged(-1);
    case Qt::Key_Right:
      return emit cursorNudged(1);
    case Qt::Key_PageUp:
      return emit cursorNudged(-rowsInAPage);
    case Qt::Key_PageDown:
      return emit cursorNudged(rowsInAPage);
    case Qt::Key_Home:
      return emit cursorMoved(0);
    case Qt::Key_End:
      return emit cursorMoved(scale_.end());
    default:
      QWidget::keyPressEvent(event);
  }
}

}  // namespace gibbsflow::gui
