#pragma once

#include "core/base/report_table.hpp"
#include "core/solver/solution.hpp"

namespace gibbsflow {

/// Every parameter that took part in a solve, with its value and where that came from.
ReportTable inputTable(const Solution& solution);

}  // namespace gibbsflow
