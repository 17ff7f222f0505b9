#include "app/gui/vessel/vessel_charts.hpp"

#include <algorithm>
#include <cmath>

namespace gibbsflow::gui {

QStringList sliceQuantityTitles() {
  return {QObject::tr("Speed (m/s)"), QObject::tr("Shear rate (1/s)"), QObject::tr("β0 (m³/s)"),
          QObject::tr("Count (1/m³)")};
}

Chart sliceChart(const VesselJob::Snapshot& snapshot, const QSize& frame) {
  const VesselSlice& slice = snapshot.slice;
  const bool upright = snapshot.view.plane == VesselSlice::Plane::upright;
  Chart chart{.x = {QObject::tr("From the axis (m)")},
              .y = {upright ? QObject::tr("Height (m)") : QObject::tr("From the axis (m)")},
              .placeholder = QObject::tr("Choose a shape and a speed, and press Run.")};
  if (slice.values.empty()) return chart;
  HeatMap& map = chart.map.emplace(
      HeatMap{.values = slice.values, .scale = {sliceQuantityTitles()[static_cast<int>(snapshot.view.quantity)]}});
  for (int i = 0; i < slice.width; ++i) map.x.push_back((i + 0.5 - slice.width / 2.0) * slice.cellSize);
  for (int i = 0; i < slice.height; ++i) map.y.push_back(upright ? (i + 0.5) * slice.cellSize : map.x[i]);
  const double metresToPixel =
      slice.cellSize * std::max(1.0 * slice.width / frame.width(), 1.0 * slice.height / frame.height());
  chart.x.high = metresToPixel * frame.width() / 2;
  chart.x.low = -*chart.x.high;
  chart.y.low = upright ? 0 : -metresToPixel * frame.height() / 2;
  chart.y.high = *chart.y.low + metresToPixel * frame.height();
  if (snapshot.view.quantity == VesselSlice::Quantity::shearRate) {
    constexpr double span = 1e3;  // of the colours; calmer places get the lowest
    double highest = 0;
    for (const double value : map.values) highest = std::fmax(highest, value);
    for (double& value : map.values) value = std::isnan(value) ? value : std::max(value, highest / span);
    map.scale.logarithmic = highest > 0;
  }
  return chart;
}

Chart powerChart(const VesselJob::Snapshot& snapshot) {
  Chart chart{.x = {.title = QObject::tr("Revolutions"), .low = 0},
              .y = {.title = QObject::tr("Power number"), .low = 0},
              .placeholder = QObject::tr("The power number settles as the flow develops.")};
  if (snapshot.revolutions.empty()) return chart;
  chart.x.high = snapshot.progress.total;
  chart.series = {{.name = QObject::tr("Over the last revolution"),
                   .x = snapshot.revolutions,
                   .y = snapshot.powerNumbers,
                   .inLegend = false}};
  return chart;
}

}  // namespace gibbsflow::gui
