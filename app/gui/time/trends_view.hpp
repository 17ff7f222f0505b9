#pragma once

#include <QScrollArea>

#include "app/gui/time/recording.hpp"
#include "app/gui/time/time_scale.hpp"
#include "core/model/parameters/display_units.hpp"

class QGridLayout;

namespace gibbsflow::gui {

class TimePlot;

/// A plot for each kind of result that a run follows or measures, so that T1.d50 and T5.d50 share one.
class TrendsView : public QScrollArea {
  Q_OBJECT

 public:
  static constexpr QSize smallestPlot{200, 150};

  TrendsView();

  /// `frames` is not empty. A tag that they lack is left out.
  void showTrends(std::span<const Frame> frames, std::vector<std::string> tags, std::span<const Observation> measured,
                  const TimeScale& scale, const DisplayUnits& units);
  void showCursor(std::size_t frame, double hours);

 signals:
  void cursorMoved(double hours);

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  void arrange();

  QGridLayout* grid_;
  std::vector<TimePlot*> plots_;
};

}  // namespace gibbsflow::gui
