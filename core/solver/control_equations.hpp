#pragma once

#include "core/base/numerics/bounded_root.hpp"
#include "core/solver/plant.hpp"

namespace gibbsflow {

/// What a plant's controllers and remote formulas ask of it: one equation to each, in scaled unknowns.
class ControlEquations {
 public:
  using Vector = BoundedProblem::Vector;

  /// A controller's output or a remote formula's parameter, and the scaled coordinate that a search moves.
  struct Unknown {
    std::size_t formula = 0;
    const Controller* controller = nullptr;
    double scale = 1;  ///< of a formula's value, or of a controller's target

    double valueAt(double x) const;
    double coordinateOf(double value) const;
  };

  ControlEquations(const Flowsheet& flowsheet, Plant& plant);

  /// The controllers come first.
  const std::vector<Unknown>& unknowns() const { return unknowns_; }
  std::size_t controllerCount() const { return controllerCount_; }
  const Formula& formulaOf(std::size_t unknown) const { return formulas_.all()[unknowns_[unknown].formula]; }
  double& value(std::size_t unknown) { return plant_.values()[unknowns_[unknown].formula]; }

  Vector coordinates();
  void moveTo(const Vector& point);
  /// Scales each formula by its present size, and gives the problem the bounds of the coordinates.
  void rescale(BoundedProblem& problem);

  /// Reads each target and each formula from the plant's streams. False if one of them has no value.
  bool read();
  /// NaN where there is none.
  const Vector& readings() const { return readings_; }
  Vector residuals();

  /// Why a search that ended so has no answer.
  NetworkOutcome explain(const BoundedRoot& root) const;
  /// Adds a failure for each controller whose target has no value.
  NetworkOutcome explainUndefined(NetworkOutcome outcome) const;

  /// A residual that a steady state's own error can account for.
  static constexpr double noise = 2e-9;

 private:
  const Formulas& formulas_;
  Plant& plant_;
  double tolerance_;
  std::vector<Unknown> unknowns_;
  std::size_t controllerCount_ = 0;
  Vector readings_;
};

}  // namespace gibbsflow
