#pragma once

#include "core/dynamics/circuit.hpp"

namespace gibbsflow {

/// Solves (I − γ J) δx = r nearly, with J the slope of a circuit's rates: one sweep along the flow, in which each
/// hold-up solves its own block for what comes from upstream. What goes round a loop, or through a formula or a
/// controller, is left to the Krylov method that this preconditions.
class ImplicitSweep {
 public:
  /// About the instant that the circuit last found. The circuit must outlive it.
  ImplicitSweep(const Circuit& circuit, double gamma);

  /// Turns r into δx.
  void solve(std::span<double> change);

 private:
  struct Block {
    const Station* station = nullptr;
    std::shared_ptr<const Unit> model;
    std::unique_ptr<ImplicitStep> step;
    Inlet inlet;
    Inlet outflow;
    std::vector<double> weights;  // of a change of the inlet
    bool feedsItsUnit = false;
    bool matters = false;  // whether a hold-up further on gets its outlets
  };

  /// Mixes the moved streams into `moved_`, and returns the step that moved them; 0 if nothing changes.
  double moveInlet(const Block& block);
  void runMoved(const Block& block, double step);
  void solveHoldUp(const Block& block, double step, std::span<double> change);

  const Circuit& circuit_;
  std::vector<Block> blocks_;
  std::vector<Stream> streams_;
  std::vector<Stream> movedStreams_;
  Matrix changes_;  // a row to each stream
  std::vector<bool> changed_;
  Inlet moved_;
  std::vector<double> inletChange_;
  std::vector<double> outflowChange_;
};

}  // namespace gibbsflow
