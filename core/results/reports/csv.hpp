#pragma once

#include "core/results/reports/report.hpp"

namespace gibbsflow {

/// One record of RFC 4180, with its line end. A text that a spreadsheet would run as a formula gets a leading '.
std::string csvLine(const Row& row);

/// The tables and then the summary, with an empty line between them.
std::string csvText(const Report& report);

}  // namespace gibbsflow
