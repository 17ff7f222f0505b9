#pragma once

#include <QStringList>
#include <optional>
#include <vector>

#include "app/gui/widgets/sheet.hpp"

namespace gibbsflow::gui {

struct Axis {
  QString title;  ///< with its unit
  bool logarithmic = false;
  std::optional<double> low;  ///< an end that is not given follows the data
  std::optional<double> high;
  QStringList categories;  ///< names for the positions 0, 1, 2…
  bool whole = false;      ///< ticks only at whole numbers

  bool operator==(const Axis&) const = default;
};

struct Series {
  enum class Style { line, dashed, points, linePoints, bars, horizontalBars };

  QString name;
  std::vector<double> x;
  std::vector<double> y;  ///< NaN leaves a gap
  Style style = Style::line;
  int colour = 0;  ///< see seriesColour
  bool onRightAxis = false;
  bool inLegend = true;    ///< if it has a name
  QStringList pointNames;  ///< for the read-out; may be empty

  bool operator==(const Series&) const = default;
};

/// Values on a grid that is evenly spaced along each axis, whether that is linear or logarithmic.
struct HeatMap {
  std::vector<double> x;
  std::vector<double> y;
  std::vector<double> values;  ///< a row of x for each y; NaN is left blank
  Axis scale;
  bool contours = false;  ///< interpolates between the points, and colours in bands

  bool operator==(const HeatMap&) const = default;
};

/// All that a plot shows.
struct Chart {
  QString title;
  Axis x;
  Axis y;
  Axis right;  ///< shown if a series uses it
  std::vector<Series> series;
  std::optional<HeatMap> map;
  QString placeholder;  ///< shown in place of the axes while there is no data

  bool operator==(const Chart&) const = default;
};

/// The chart's numbers, under titled columns.
Sheet sheetOf(const Chart& chart);

}  // namespace gibbsflow::gui
