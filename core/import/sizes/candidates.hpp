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
  std::optional<SizeBasis> basis;  ///< where the file or the user gives one
  bool basisChosen = false;
  int forms = 0;                         ///< a bit for each form that its series have
  std::optional<Message> contradiction;  ///< by another column of the same sample
};

struct Fault {
  const Series* series;  ///< null for a fault of the sizes
  Message message;
  bool ofShape = false;  ///< its cells are numbers, which make no curve
};

/// A block, judged.
struct Finding {
  const Block* block = nullptr;
  Axis axis;
  std::vector<Candidate> candidates;
  std::vector<Fault> faults;
  double score = 0;                                       ///< its precedence among the file's blocks
  bool summary = false;                                   ///< of a curve, which the file may have too
  std::vector<std::pair<const Series*, Reason>> leftOut;  ///< as no distribution
};

/// Nothing if the block is no size analysis, not even a faulty one.
std::optional<Finding> judge(const Block& block, const SizeOptions& options, std::optional<SizeUnit> mentioned);

/// What to call a series among the others of its block; may be empty.
std::string nameOf(const Series& series, const Block& block);

}  // namespace gibbsflow::sizes
