#pragma once

#include "core/import/sizes/candidates.hpp"

namespace gibbsflow::sizes {

/// The sample as the user gets it, but for its name: placed so as to agree with its printed percentiles where it can
/// be, and with everything said that was assumed or that disagrees.
SizeSample sampleOf(const Finding& finding, const Candidate& candidate, std::vector<PrintedPercentile> printed);

Message sayCoarse(std::size_t points, Severity severity);

}  // namespace gibbsflow::sizes
