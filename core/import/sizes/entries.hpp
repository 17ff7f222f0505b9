#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/import/sizes/standing.hpp"

namespace gibbsflow::sizes {

/// A sample, or a series that could not be read.
struct Entry {
  const Table* table = nullptr;
  std::vector<std::string> names;  ///< all that the user may know it by, its own first
  std::optional<SizeSample> sample;
  std::optional<Message> fault;  ///< with a sample: another column contradicts it
  bool headedAsValues = false;
  const Finding* finding = nullptr;  ///< null for statistics
  const Candidate* candidate = nullptr;
  bool ofLesserTable = false;
};

/// Throws InputError for a fault of the sizes.
std::vector<Entry> entriesOf(const Selection& selection);

/// Takes the entry that is `wanted`, or else the first, and tells of the others and of the sheets left out. Throws
/// InputError if there is no such entry, or if it is faulty.
SizeAnalysis analysisOf(std::vector<Entry> entries, const std::string& wanted, const std::vector<Table>& tables);

}  // namespace gibbsflow::sizes
