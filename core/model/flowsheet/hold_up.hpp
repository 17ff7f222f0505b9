#pragma once

#include "core/model/flowsheet/unit.hpp"

namespace gibbsflow {

/// How a vessel passes on what it gains.
enum class Regime { filling, overflowing };

/// A hold-up's equations, linearised about one instant and factored. With f the rates and x the state, it solves
///
///     δx − γ (∂f/∂x δx + ∂f/∂inlet δinlet) = r.
///
/// The speed of a run depends on how well it does so, and the answer does not.
class ImplicitStep {
 public:
  virtual ~ImplicitStep() = default;
  /// Turns r into δx, and gives the change of the outflow. Changes of streams are laid out as in tangent.hpp.
  virtual void solve(std::span<double> change, std::span<const double> inletChange,
                     std::span<double> outflowChange) = 0;
};

/// What a unit holds in time: well-mixed compartments between its inlet and one outflow. The state has a stream's
/// rows (tangent.hpp) for each compartment, in tonnes instead of tonnes per hour.
///
/// An instant is found by `hold`, and then by `pass` as often as the loops around the unit need. The functions after
/// these two tell of that instant.
class HoldUp {
 public:
  virtual ~HoldUp() = default;

  virtual std::size_t compartments() const = 0;
  virtual double capacity() const = 0;  ///< m³
  /// Whether its feed goes through it.
  virtual bool online() const { return true; }
  /// The rate at which the last of a tracer washes out, times the residence time: 1 if it is well mixed, and more the
  /// nearer it is to plug flow.
  virtual double sharpness() const { return 1; }
  /// Whether it keeps all that it gets if no stream leaves it.
  virtual bool needsOutletStream() const { return false; }
  /// Whether the outflow goes on through the unit's `run`. Otherwise it is the unit's one outlet.
  virtual bool feedsItsUnit() const { return false; }

  /// Writes the state that the user gave, or else an empty one, and returns whether there was one.
  virtual bool charge(std::span<double> state) const = 0;
  /// Writes the state in which it gives these steady outlets, and returns false if that is only an estimate.
  virtual bool rest(const Inlet& inlet, std::span<const Stream> outlets, std::span<double> state) const = 0;

  virtual void hold(std::span<const double> state, Regime regime) = 0;
  virtual void pass(const Inlet& inlet, Inlet& outflow) = 0;

  /// Its contents over its capacity. This and the next need only `hold`.
  virtual double level() const = 0;
  /// Writes into the state what its parameters fix, such as a held temperature.
  virtual void impose(std::span<double> state) const = 0;
  /// The share of its last compartment that leaves in an hour.
  virtual double turnover() const = 0;
  /// Of the state, per hour.
  virtual void rates(std::span<double> rates) const = 0;
  virtual void report(UnitReport& report) const = 0;
  /// From now on its rates are linear in the cells about this instant, even in cells that are next to empty.
  virtual void straighten() {}
  /// It must not outlive the unit.
  virtual std::unique_ptr<ImplicitStep> implicitStep(double gamma) const = 0;
};

}  // namespace gibbsflow
