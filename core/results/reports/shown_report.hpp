#pragma once

#include "core/model/parameters/display_units.hpp"
#include "core/results/reports/report.hpp"

namespace gibbsflow {

/// Converts each column by its unit, and in a table with a column "Unit", such as a study's findings, each row by its
/// own.
void convertToDisplayUnits(ReportTable& table, const DisplayUnits& units);

}  // namespace gibbsflow
