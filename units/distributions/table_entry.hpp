#pragma once

#include <span>

#include "core/base/value.hpp"
#include "core/model/sizes/measured_curve.hpp"

namespace gibbsflow {

/// Without the empty classes that an instrument reports below and above the particles.
std::span<const MeasuredCurve::Point> tellingPoints(const MeasuredCurve& curve);

/// The `psd` group that gives a feed this curve, so that the project needs no file beside it.
Value tableEntryOf(const MeasuredCurve& curve);

}  // namespace gibbsflow
