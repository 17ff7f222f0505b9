#pragma once

#include "app/gui/plots/plot.hpp"
#include "app/gui/time/time_scale.hpp"

namespace gibbsflow::gui {

/// A plot against time, with the run's cursor on it. The cursor follows a click or a drag, and moves without the chart
/// being drawn again.
class TimePlot : public Plot {
  Q_OBJECT

 public:
  TimePlot();

  /// The chart's times are in the scale's unit. It gets its time axis here.
  void setCourse(Chart chart, const TimeScale& scale);
  /// `text` stands at the top of the line.
  void showCursor(double hours, const QString& text = {});
  const QString& cursorText() const { return text_; }

 signals:
  void cursorMoved(double hours);

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;

 private:
  void paintCursor();

  TimeScale scale_;
  double cursor_ = 0;
  QString text_;
  QWidget* overlay_ = nullptr;
};

}  // namespace gibbsflow::gui
