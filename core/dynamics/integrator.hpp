#pragma once

#include <cmath>
#include <memory>
#include <span>

namespace gibbsflow {

class Circuit;

/// Marches a circuit by CVODE's backward differences. Newton's steps are found by GMRES, which takes its products
/// from differences of the rates and is preconditioned by an ImplicitSweep. It serves one stretch of time in which
/// nothing jumps.
class Integrator {
 public:
  struct Stretch {
    double start = 0;
    double end = 0;
    double longestStep = HUGE_VAL;
    double tolerance = 0;
  };

  Integrator(Circuit& circuit, std::span<const double> state, const Stretch& stretch);
  ~Integrator();

  /// Takes one step, which ends early where a vessel becomes full. Throws UnitFailure with the reason if it cannot.
  void step();
  double time() const;
  /// Whether the last step ended so.
  bool filledOne() const;
  /// At a time within the last step.
  void stateAt(double time, std::span<double> state) const;

 private:
  class Work;
  std::unique_ptr<Work> work_;
};

}  // namespace gibbsflow
