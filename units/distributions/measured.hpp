#pragma once

#include "core/model/sizes/measured_curve.hpp"
#include "units/distributions/distributions.hpp"

namespace gibbsflow {

/// Sizes with shares, or with a cumulative curve, written in the project.
PassingFunction readSizeTable(Parameters& in);

/// An instrument's export or a sieve sheet.
PassingFunction readSizeFile(Parameters& in);

/// The points that a distribution of either kind passes through; none for any other.
std::span<const MeasuredCurve::Point> measuredPoints(const PassingFunction& passing);

}  // namespace gibbsflow
