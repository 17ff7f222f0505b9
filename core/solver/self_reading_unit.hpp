#pragma once

#include "core/model/flowsheet/flowsheet.hpp"
#include "core/model/formulas/formulas.hpp"

namespace gibbsflow {

/// Whether a parameter's formula reads results, and only those that its own unit knows in a pass:
/// the unit's results, its outlets, and its inlet if it has just one.
bool readsOnlyItsUnit(const Flowsheet& flowsheet, std::size_t formula);

/// A unit with parameters whose formulas read the unit itself, such as a growth law typed in by the user.
/// Every run makes those formulas hold, so the loop around it sees an ordinary unit. It belongs to one solve.
class SelfReadingUnit final : public Unit {
 public:
  /// `values` has one value to each of the flowsheet's formulas, and for those in `own` a start.
  SelfReadingUnit(const Flowsheet& flowsheet, std::size_t unit, const SizeGrid& grid, std::vector<std::size_t> own,
                  std::vector<double> values);

  void run(const Inlet& inlet, std::span<Stream> outlets) const override;
  std::vector<Matrix> linearise(const Inlet& inlet, std::span<const Stream> outlets,
                                const Matrix& change) const override;
  void report(const Inlet& inlet, std::span<const Stream> outlets, UnitReport& report) const override;
  bool growsSolids() const override { return model_->growsSolids(); }
  bool makesParticles() const override { return model_->makesParticles(); }

  /// Writes the values of its own formulas that the last run used.
  void copyValuesTo(std::span<double> values) const;

 private:
  using Vector = std::vector<double>;

  bool readsInletAlone() const;
  std::shared_ptr<const Unit> build(const Vector& parameters) const;
  /// What the formulas ask for, within the parameters' ranges. One that has no value asks for no change.
  Vector wanted(const Unit& model, const Vector& parameters, const Inlet& inlet, std::span<const Stream> outlets) const;

  const Flowsheet& flowsheet_;
  std::size_t unit_;
  std::vector<std::size_t> own_;
  std::vector<std::size_t> needed_;
  mutable Vector values_;
  mutable FormulaValues byTag_;
  mutable Vector parameters_;
  mutable std::shared_ptr<const Unit> model_;
};

}  // namespace gibbsflow
