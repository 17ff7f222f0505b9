#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/import/sizes/reading.hpp"

namespace gibbsflow::sizes {

/// A sample of a block. Its masses, per cents and cumulative curves are one sample, read from the surest of them.
struct Candidate {
  Reading reading;
  std::vector<const Series*> series;
  bool doubtful = false;
};

struct Fault {
  const Series* series;  ///< null for a fault of the sizes
  Message message;
};

/// A block, judged.
struct Finding {
  const Block* block = nullptr;
  Axis axis;
  std::vector<Candidate> candidates;
  std::vector<Fault> faults;
  double score = 0;  ///< how much it looks like the file's size analysis
};

/// Nothing if the block is no size analysis, not even a faulty one.
std::optional<Finding> judge(const Block& block, const SizeOptions& options, std::optional<SizeUnit> mentioned);

/// What to call a series among the others of its block; may be empty.
std::string nameOf(const Series& series, const Block& block);

}  // namespace gibbsflow::sizes
