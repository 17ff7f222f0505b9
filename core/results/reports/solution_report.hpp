#pragma once

#include "core/results/reports/report.hpp"
#include "core/solver/solution.hpp"

namespace gibbsflow {

/// A solved flowsheet's streams, tanks, other units and size distributions, and the tables saved in its project.
/// A saved table that has a fault is left out, and the summary says why.
/// Its values are in the project's display units.
Report solutionReport(const Solution& solution);

/// The same, as it is to be written at this path. CSV is for programs, and keeps keys as its headings. A workbook has
/// names for people, and lists the inputs too.
Report solutionReportFor(const Solution& solution, const std::filesystem::path& path);

}  // namespace gibbsflow
