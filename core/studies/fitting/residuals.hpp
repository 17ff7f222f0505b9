#pragma once

#include "core/studies/fitting/fitter.hpp"

namespace gibbsflow {

/// Adds the table of residuals and, if observations were held back, the verdict on their prediction with its own table.
void addResiduals(Findings& findings, const FitData& data, std::span<const double> fitted, const Response& predicted);

}  // namespace gibbsflow
