#pragma once

#include "app/gui/plots/chart.hpp"
#include "app/gui/vessel/vessel_job.hpp"

namespace gibbsflow::gui {

/// With their units, in the order of VesselSlice::Quantity.
QStringList sliceQuantityTitles();

Chart sliceChart(const VesselJob::Snapshot& snapshot);
Chart powerChart(const VesselJob::Snapshot& snapshot);

}  // namespace gibbsflow::gui
