#pragma once

#include "units/holdups/bulk.hpp"

namespace gibbsflow {

/// A well-mixed volume with its particles, at one instant. The rate laws are those of the steady state.
class Compartment {
 public:
  explicit Compartment(const Shell& shell);

  /// Throws UnitFailure if its temperature has left the range of the property fits.
  void hold(std::span<const double> state);
  void pass(const bulk::Inflow& inflow, Overflow overflow);
  void straighten();

  double volume() const { return reaction_.volume; }
  double turnover() const { return motion_.turnover; }
  double temperature() const { return contents_[tangent::temperature]; }
  void outflow(Inlet& outflow) const;
  /// The same without the cells, for the next compartment.
  bulk::Inflow bulkOutflow() const;
  /// Adds a multiple of the cells' outflow.
  void addLeavingCells(std::span<double> cells, double factor) const;
  /// All but the inflow of the cells.
  void rates(std::span<double> rates) const;
  Stream contents() const;
  VesselTotals totals() const;

 private:
  friend class CompartmentStep;
  /// The population balance about one instant.
  struct Straight {
    std::vector<double> counts;
    ProfileMatrix slope;
    std::vector<double> edgeSumSlope;
  };

  std::span<const double> retention() const;
  void refillDeficits();

  Shell shell_;
  std::vector<double> cells_;
  std::vector<double> mobileCells_;
  std::vector<double> counts_;
  PopulationBalance::Terms terms_;
  std::optional<Straight> straight_;
  std::vector<double> change_;  // of each cell by the mechanisms, t/h
  bulk::Contents contents_{};
  bulk::Reaction reaction_;
  bulk::Inflow inflow_{};
  Overflow overflow_;
  bulk::Motion motion_;
};

/// Writes the rows of a compartment that holds this volume of the slurry.
void fillWith(const Stream& slurry, double volume, const LiquorLaws& laws, std::span<double> state);

}  // namespace gibbsflow
