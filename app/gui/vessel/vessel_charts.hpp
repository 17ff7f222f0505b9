#pragma once

#include <QSize>

#include "app/gui/plots/chart.hpp"
#include "app/gui/vessel/vessel_job.hpp"

namespace gibbsflow::gui {

/// With their units, in the order of VesselSlice::Quantity.
QStringList sliceQuantityTitles();

/// To scale, if its axes span `frame` pixels.
Chart sliceChart(const VesselJob::Snapshot& snapshot, const QSize& frame);
Chart powerChart(const VesselJob::Snapshot& snapshot);

}  // namespace gibbsflow::gui
