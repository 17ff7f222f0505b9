#pragma once

#include "core/dynamics/flows.hpp"
#include "core/dynamics/live_parameters.hpp"
#include "core/solver/solution.hpp"

namespace gibbsflow {

/// What of a flowsheet a circuit stands for, and where it starts from.
struct CircuitScope {
  const SizeGrid& grid;
  std::vector<std::size_t> units;
  std::vector<Stream> streams;  ///< all of the flowsheet's, on that grid
  FormulaValues values;
  /// If given, the units are a part of this plant at rest. Their tanks all overflow, and no balance is kept.
  const Solution* around = nullptr;
  bool fixedParameters = false;
};

/// The equations of a flowsheet in time, dx/dt = f(t, x). The state x has each hold-up's, then the regulators'
/// integrals, and last the amounts of each element that have entered and that have left.
class Circuit {
 public:
  /// Throws InputError if a model cannot be made.
  Circuit(std::shared_ptr<const Flowsheet> flowsheet, CircuitScope scope);
  Circuit(const Circuit&) = delete;
  Circuit& operator=(const Circuit&) = delete;

  std::size_t size() const { return size_; }
  std::size_t rowCount() const { return rows_; }
  std::size_t firstIntegral() const { return firstIntegral_; }
  std::size_t firstEntered() const { return firstIntegral_ + parameters_.regulators().size(); }
  std::size_t firstLeft() const { return firstEntered() + elementNames.size(); }
  bool keepsBalance() const { return size_ > firstEntered(); }

  const std::shared_ptr<const Flowsheet>& flowsheet() const { return flowsheet_; }
  const SizeGrid& grid() const { return grid_; }
  std::span<Station> stations() { return stations_; }
  const Flows& flows() const { return flows_; }
  LiveParameters& parameters() { return parameters_; }

  /// The state in which the scope's streams are steady, and the stations for which that is only an estimate.
  std::vector<double> restingState(std::vector<std::size_t>* estimated = nullptr);
  /// From here on the population balances are linear about this state.
  void straighten(std::vector<double> about);

  /// Finds the instant, which the functions below tell of. Throws UnitFailure.
  void find(double time, std::span<const double> state);
  void rates(std::span<const double> state, std::span<double> rates) const;
  ResultReader results() const;
  /// Of the whole flowsheet, with no count below zero.
  Solution snapshot(double time, std::span<const double> state) const;

  /// The size of a change in each entry that would matter, as tangent::scales has it for a stream.
  void scales(std::span<const double> state, std::span<double> scales) const;
  /// In all hold-ups, Mmol.
  ElementAmounts held(std::span<const double> state) const;

 private:
  void renew(Station& station) const;
  void boundaryRates(std::span<double> rates) const;

  std::shared_ptr<const Flowsheet> flowsheet_;
  SizeGrid grid_;
  const Solution* around_;
  std::size_t rows_;
  std::vector<Station> stations_;
  LiveParameters parameters_;
  std::size_t firstIntegral_;
  std::size_t size_;
  Flows flows_;
  std::vector<double> straightAbout_;
};

}  // namespace gibbsflow
