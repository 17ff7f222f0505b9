#pragma once

#include "core/project/value.hpp"
#include "core/sizes/measured_curve.hpp"

namespace gibbsflow {

/// The `psd` group that gives a feed this curve, so that the project needs no file beside it.
Value tableEntryOf(const MeasuredCurve& curve);

}  // namespace gibbsflow
