#pragma once

#include <QWidget>
#include <optional>
#include <vector>

#include "app/gui/time/time_scale.hpp"

namespace gibbsflow::gui {

/// A run from its start to its end: steps stand above the line, where they are placed and dragged, and the cursor
/// runs along it. It only asks for changes. Times are in hours.
class TimeLine : public QWidget {
  Q_OBJECT

 public:
  struct Step {
    double time = 0;
    QString text;
  };

  TimeLine();

  /// `scheduled` are the times of changes that come from tables.
  void showPlan(const TimeScale& scale, std::vector<Step> steps, std::vector<double> scheduled);
  /// Results exist up to `reached`.
  void showCursor(std::optional<double> time, double reached);
  /// Of a time on the line, and of the mark of a step at that time.
  QPoint positionOf(double time) const;
  QPoint markOf(double time) const;

 signals:
  void cursorMoved(double time);
  void cursorNudged(int rows);
  void stepPlaced(double time);
  void stepMoved(std::size_t step, double time);
  void stepDropped();
  void stepRemoved(std::size_t step);

 protected:
  void paintEvent(QPaintEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;
  void contextMenuEvent(QContextMenuEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;

 private:
  double timeAt(int x) const;
  std::optional<std::size_t> stepAt(QPoint point) const;
  void paintSteps(QPainter& painter) const;

  TimeScale scale_;
  std::vector<Step> steps_;
  std::vector<double> scheduled_;
  std::optional<double> cursor_;
  double reached_ = 0;
  std::optional<std::size_t> dragged_;
};

}  // namespace gibbsflow::gui
