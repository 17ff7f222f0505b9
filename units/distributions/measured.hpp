#pragma once

#include "units/distributions/distributions.hpp"

namespace gibbsflow {

/// Sizes with shares, or with a cumulative curve, written in the project.
PassingFunction readSizeTable(Parameters& in);

/// An instrument's export or a sieve sheet.
PassingFunction readSizeFile(Parameters& in);

}  // namespace gibbsflow
