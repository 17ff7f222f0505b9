#pragma once

#include "core/solver/solution.hpp"

namespace gibbsflow {

/// Estimates how far a solution's results are from those of infinitely fine bins, by solving on other grids.
class GridError {
 public:
  /// `solution` is solved, and outlives this object.
  GridError(const Solution& solution, const Registry& registry, const std::stop_token& stop = {});

  /// In the tag's own unit. Undefined if the value is, or if another grid could not be solved.
  std::optional<double> of(std::string_view tag) const;
  /// Warnings that the grid's ends cut off particles that matter, or that there is no estimate.
  const std::vector<Message>& messages() const { return messages_; }

 private:
  void warnOfEnds(const Registry& registry, const std::stop_token& stop);

  const Solution* solution_;
  std::vector<Solution> others_;  // on the same bins, cut into other numbers of parts
  Solution wider_;
  std::vector<Message> messages_;
};

/// The default grid can miss the promised accuracy near washout, and in the share under 45 µm where a distribution has
/// a kink there. A solution with either sign is solved again on finer cells, and this warns if they differ too much.
std::optional<Message> doubtOfDefaultGrid(const Solution& solution, const std::stop_token& stop = {});

}  // namespace gibbsflow
