#pragma once

#include "core/import/sizes/reading.hpp"

namespace gibbsflow::sizes {

/// Fills in the reading's curves, one for each place that the sizes can have in their classes, the likeliest first.
void place(Reading& reading, const Block& block, const Axis& axis, const Amounts& amounts,
           std::optional<SizeEdge> chosen);

}  // namespace gibbsflow::sizes
