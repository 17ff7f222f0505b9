#pragma once

#include "core/model/parameters/display_units.hpp"
#include "core/results/reports/report.hpp"

namespace gibbsflow {

/// Converts each column by its unit, and in a table with the columns "Value" and "Unit" each row by its own.
/// The values must be quantities, and not differences between temperatures.
void convertToDisplayUnits(ReportTable& table, const DisplayUnits& units);

}  // namespace gibbsflow
