#pragma once

#include "core/model/formulas/formulas.hpp"
#include "core/solver/network_solver.hpp"
#include "core/solver/solution.hpp"

namespace gibbsflow {

/// A flowsheet during one solve: its models for the present values of its formulas, and its last steady state.
class Plant {
 public:
  Plant(const Flowsheet& flowsheet, const SolveOptions& options, std::vector<PassRecord>& history);

  /// One value to each formula, as the models use them. Set those of controllers and of `remoteFormulas()`.
  std::vector<double>& values() { return values_; }
  /// Parameters whose formulas read results of other units, and so can hold only once the flowsheet is solved.
  const std::vector<std::size_t>& remoteFormulas() const { return remote_; }

  /// Finds the steady state for the present values. On failure the last good state is kept as the next start.
  NetworkOutcome settle(double tolerance);
  /// The next `settle` starts from these streams.
  void startFrom(std::vector<Stream> streams) { state_ = {std::move(streams), true}; }
  /// Whether to stay with the steady state that is nearest to the start, stable or not, or else fail.
  void keepBranch(bool keep) { keepBranch_ = keep; }
  /// Every formula's value at the steady state, or after a failure at wherever the solve stopped.
  std::vector<double> evaluateFormulas() const;
  std::optional<double> readResult(const Tag& tag) const;

  /// Moves the streams and the models to the flowsheet's grid with this refine.
  void useRefine(int refine);
  bool hasLoops() const;
  /// One pass of the whole flowsheet from these guesses, one to each loop, or if there are none from its streams.
  /// Returns the loops. Throws Interruption, UnitFailure and InputError.
  std::vector<Loop> passOnce(std::span<const Matrix> guesses);
  /// The next `settle` starts with these slopes.
  void remember(std::vector<std::shared_ptr<const LoopMemory>> memory) { state_.memory = std::move(memory); }

  /// All that a solve starts from, on the flowsheet's own grid.
  struct Start {
    std::vector<double> values;
    NetworkState state;
  };
  Start present() const { return {values_, state_}; }
  void returnTo(const Start& start);

  const NetworkState& state() const { return state_; }
  const Unit& model(std::size_t unit) const { return *models_[unit]; }
  int passes() const { return passes_; }
  /// Those that have found a steady state so far, each once.
  const std::vector<std::string_view>& routes() const { return routes_; }
  void noteRoute(std::string_view route);
  bool outOfPasses() const { return passes_ >= flowsheet_.settings().maxPasses; }

 private:
  struct LiveUnit {
    std::vector<std::size_t> formulas;  // that may change during the solve
    std::vector<std::size_t> own;       // those of them that read only the unit
    std::vector<double> builtWith;
  };

  void startFrom(const Solution& earlier);
  void updateModels();
  void keepOwnValues();
  void record(PassRecord pass);
  std::shared_ptr<const Unit> makeModel(std::size_t unit, const SizeGrid& grid) const;

  const Flowsheet& flowsheet_;
  const SolveOptions& options_;
  std::vector<PassRecord>& history_;
  SizeGrid grid_;
  Network network_;
  std::vector<Part> parts_;
  std::unordered_map<std::size_t, LiveUnit> live_;
  std::vector<std::size_t> remote_;
  std::vector<double> values_;
  FormulaValues byTag_;
  Models models_;
  NetworkState state_;
  bool keepBranch_ = false;
  int passes_ = 0;
  std::vector<std::string_view> routes_;
};

}  // namespace gibbsflow
