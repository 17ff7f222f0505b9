#pragma once

#include "core/solver/solution.hpp"
#include "core/studies/study.hpp"

namespace gibbsflow {

/// A study of the type "table", filled from a solution of its own flowsheet.
ReportTable tagTable(const Study& study, const Solution& solution);

}  // namespace gibbsflow
