#pragma once

#include "core/results/reports/report.hpp"

namespace gibbsflow {

/// An .xlsx file with a sheet for each table, and one of native charts. Throws InputError past Excel's limits.
std::string workbookBytes(const Report& report);

}  // namespace gibbsflow
