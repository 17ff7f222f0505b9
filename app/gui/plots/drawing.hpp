#pragma once

#include "app/gui/plots/chart.hpp"

class QCustomPlot;

namespace gibbsflow::gui {

/// Replaces all that `canvas` holds.
void drawChart(QCustomPlot& canvas, const Chart& chart);

}  // namespace gibbsflow::gui
