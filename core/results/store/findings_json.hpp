#pragma once

#include "core/studies/study.hpp"

namespace gibbsflow {

/// Findings as the run store holds them, without their status.
Value toJson(const Findings& findings);

/// What is missing is left empty, and a chart that does not fit its table is left out.
Findings findingsFromJson(const Value& json);

}  // namespace gibbsflow
