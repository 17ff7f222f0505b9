#pragma once

#include "core/results/reports/report.hpp"
#include "core/solver/solution.hpp"

namespace gibbsflow {

/// A solved flowsheet's streams, tanks, other units and size distributions, and the tables saved in its project.
/// A saved table that has a fault is left out, and the summary says why.
Report solutionReport(const Solution& solution);

}  // namespace gibbsflow
