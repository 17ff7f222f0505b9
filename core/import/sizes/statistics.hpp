#pragma once

#include "core/import/sizes/entries.hpp"

namespace gibbsflow::sizes {

/// The samples of a table that has no curve, but two or more percentiles or passing values for each: under or beside
/// labels such as d50, "-45 µm" and passing_45, or in a table headed "Percentile" and "Size".
std::vector<Entry> statisticsIn(const Table& table, const SizeOptions& options);

}  // namespace gibbsflow::sizes
