#pragma once

#include <functional>
#include <stop_token>

#include "core/model/flowsheet/solver_settings.hpp"
#include "core/solver/loop.hpp"

namespace gibbsflow {

struct LoopMemory;

/// Where a network stands: before a solve its start, and after it the answer.
struct NetworkState {
  std::vector<Stream> streams;  ///< all on the task's grid; streams that no unit produces are given feeds
  bool warm = false;            ///< whether the streams are worth starting from
  std::vector<std::shared_ptr<const LoopMemory>> memory;
};

struct NetworkTask {
  const Network& network;
  const std::vector<Part>& parts;
  const Models& models;  ///< by unit
  /// A unit on another grid. If given, seed loops are first solved on coarse cells.
  std::function<std::shared_ptr<const Unit>(std::size_t unit, const SizeGrid&)> onGrid;
  SolverSettings settings;
  std::stop_token stop;
  std::function<void(const PassRecord&)> progress;
  /// Whether a seed loop must stay with the state that it starts near, even one that a plant would run away from.
  bool keepBranch = false;
};

struct NetworkOutcome {
  SolveStatus status = SolveStatus::notSolved;
  std::vector<Message> messages;
  int passes = 1;                        ///< the most that any part needed
  std::vector<std::string_view> routes;  ///< by which its loops were solved
};

/// Solves the parts one after another.
NetworkOutcome solveNetwork(const NetworkTask& task, NetworkState& state);

}  // namespace gibbsflow
