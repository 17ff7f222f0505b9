#pragma once

#include "core/import/sizes/reading.hpp"

namespace gibbsflow::sizes {

struct Weighing {
  bool holdsTare = false;  ///< a container's mass, alone or with the sample's
  std::optional<Message> note;
};

/// Tells gross and tare from net masses, one answer to each of `all`. Where a sheet has only the first two, the gross
/// masses are made net.
std::vector<Weighing> findTares(const Block& block, std::vector<Amounts>& all);

}  // namespace gibbsflow::sizes
