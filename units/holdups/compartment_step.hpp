#pragma once

#include "core/base/numerics/dense.hpp"
#include "core/model/flowsheet/hold_up.hpp"
#include "units/holdups/compartment.hpp"

namespace gibbsflow {

/// The ImplicitStep of one compartment. As at a steady state, the cells' block is a profile matrix, and they meet the
/// liquor only through a few sums and a few intensities. These form a small dense border.
class CompartmentStep {
 public:
  /// `leak` is added to the whole diagonal, for what the compartment exchanges with its neighbours.
  CompartmentStep(const Compartment& compartment, double gamma, double leak = 0);

  /// As ImplicitStep::solve. An empty `inflowChange` is none.
  void solve(std::span<double> change, std::span<const double> inflowChange, std::span<double> outflowChange);

 private:
  /// What the cells follow. The unknowns of the border are bulk::Contents and then these.
  enum Drive : std::size_t { grown, nuclei, joining, breaking, turnover, driveCount };
  static constexpr std::size_t unknownCount = std::size_t{bulk::inputCount} + driveCount;
  using Border = std::array<double, unknownCount>;

  /// γ times the rates in the rows before the cells, nothing in those of the sums, and then the drives.
  Border effectsOf(const bulk::Reaction& reaction, const bulk::Motion& motion) const;
  void factorCells(const Compartment& compartment, double leak);
  void solveCells(std::span<double> cells);
  void factorBorder(double leak);

  Shell shell_;
  double gamma_;
  bulk::Contents contents_;
  bulk::Reaction reaction_;
  bulk::Inflow inflow_;
  Overflow overflow_;
  bulk::Motion motion_;
  std::vector<double> mobileCells_;
  std::vector<double> diagonal_;  // serves where nothing reacts
  std::optional<ProfileMatrix> band_;
  Matrix sums_;       // the slopes in the cells of bulk::solids and those after it
  Matrix responses_;  // of the cells to each drive
  Border scales_{};
  DenseLu border_;
  Matrix unknowns_;
};

}  // namespace gibbsflow
