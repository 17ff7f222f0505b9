#pragma once

#include <QWidget>

#include "app/gui/time/recording.hpp"
#include "app/gui/time/time_scale.hpp"
#include "core/model/parameters/display_units.hpp"

namespace gibbsflow::gui {

class Plot;
class TimePlot;

/// The sizes in one stream or vessel: at the cursor, and through the whole run as a map.
class SizesView : public QWidget {
  Q_OBJECT

 public:
  SizesView();

  /// `frames` is not empty.
  void showSizes(std::span<const Frame> frames, const std::string& place, const TimeScale& scale,
                 const DisplayUnits& units);
  void showCursor(std::size_t frame);

 signals:
  void cursorMoved(double hours);

 private:
  void showMap();

  Plot* now_;
  TimePlot* map_;
  TimeScale scale_;
  QString sizeTitle_;
  std::vector<double> times_;
  std::vector<double> sizes_;                // as shown, and only those that ever hold much
  std::vector<std::vector<double>> shares_;  // by frame and size; NaN while there are no solids
  double highest_ = 0;
};

/// The named streams and the vessels that hold solids in the first or the last frame.
QStringList placesWithSolids(std::span<const Frame> frames);

}  // namespace gibbsflow::gui
