#include "app/gui/time/time_plot.hpp"

#include <QMouseEvent>
#include <QPainter>
#include <algorithm>

namespace gibbsflow::gui {

TimePlot::TimePlot() {
  overlay_ = new QWidget(this);
  overlay_->setAttribute(Qt::WA_TransparentForMouseEvents);
  overlay_->installEventFilter(this);
}

void TimePlot::setCourse(Chart chart, const TimeScale& scale) {
  scale_ = scale;
  chart.x = {.title = scale.title(), .low = 0, .high = scale.shown(scale.end())};
  setChart(std::move(chart));
}

void TimePlot::showCursor(double hours, const QString& text) {
  cursor_ = hours;
  text_ = text;
  overlay_->update();
}

void TimePlot::paintCursor() {
  if (chart().series.empty() && !chart().map) return;
  const QRect box = area();
  const int x = box.left() + qRound(cursor_ / scale_.end() * (box.width() - 1));
  QPainter painter(overlay_);
  painter.setPen(chart().map ? QColor(Qt::white) : palette().color(QPalette::Text));
  painter.drawLine(x, box.top(), x, box.bottom());
  if (text_.isEmpty()) return;
  QRect label(QPoint(), fontMetrics().size(0, text_) + QSize(8, 2));
  label.moveCenter({x, box.top()});
  label.moveLeft(std::max(box.left(), std::min(label.left(), width() - label.width() - 2)));
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setBrush(palette().text());
  painter.drawRoundedRect(label, 3, 3);
  painter.setPen(palette().color(QPalette::Base));
  painter.drawText(label, Qt::AlignCenter, text_);
}

bool TimePlot::eventFilter(QObject* watched, QEvent* event) {
  if (watched == overlay_) {
    if (event->type() == QEvent::Paint) paintCursor();
    return false;
  }
  if (event->type() == QEvent::MouseButtonPress || event->type() == QEvent::MouseMove) {
    const auto& mouse = static_cast<const QMouseEvent&>(*event);
    if (mouse.buttons().testFlag(Qt::LeftButton)) {
      emit cursorMoved(scale_.end() * (mouse.position().x() - area().left()) / area().width());
      return true;
    }
  }
  return Plot::eventFilter(watched, event);
}

void TimePlot::resizeEvent(QResizeEvent* event) {
  Plot::resizeEvent(event);
  overlay_->setGeometry(rect());
}

}  // namespace gibbsflow::gui
