#pragma once

#include "core/dynamics/station.hpp"
#include "core/model/formulas/formulas.hpp"

namespace gibbsflow {

/// A PI controller during a run: u = clamp(I + gain · (value − result)) and dI/dt = (u − I)/integral_time.
/// Inside the range that is the usual integral. At an end of it I stops there too, so that nothing winds up.
struct Regulator {
  double output(double integral, std::optional<double> result, double wanted) const;

  const Controller* controller = nullptr;
  std::size_t formula = 0;                  ///< that stands for its output
  std::optional<std::size_t> valueFormula;  ///< if its `value` is one
  double offset = 0;                        ///< added to its `value`
  /// What it is told of its result at a time, if it does not see the result itself.
  std::function<std::optional<double>(double time)> told;
};

/// The parameters that change between instants: by formulas that read the time or results, and by PI controllers.
class LiveParameters {
 public:
  /// Runs the stations, with the models that they have, and gives a reader of the results.
  using Trial = std::function<ResultReader()>;

  /// `known` has values for the controllers, and starts for the formulas that read results. If `fixed`, all keep them.
  LiveParameters(const Flowsheet& flowsheet, std::span<Station> stations, const FormulaValues& known, bool fixed);

  /// Gives each station the model for this instant, and ends with a trial of these. Throws UnitFailure.
  /// `renewed` is called for a station whose model was replaced.
  void find(double time, std::span<const double> integrals, const std::function<void(Station&)>& renewed,
            const Trial& trial);

  bool moving() const { return !live_.empty(); }
  std::span<Regulator> regulators() { return regulators_; }
  std::span<const Regulator> regulators() const { return regulators_; }
  double outputOf(const Regulator& regulator) const { return values_[regulator.formula]; }
  /// The result that the regulator is there for, and the value at which it wants it.
  std::optional<double> resultOf(const Regulator& regulator, double time, const ResultReader& results) const;
  double wantedBy(const Regulator& regulator) const;
  /// Every formula that has a value at this instant.
  FormulaValues all(double time, const ResultReader& results) const;
  const FormulaValues& inUse() const { return byTag_; }
  /// Of each formula that had no value at some instant, so that its parameter kept the one before.
  const std::vector<Message>& gaps() const { return gaps_; }

 private:
  struct LiveStation {
    Station* station;
    std::vector<std::size_t> formulas;
    std::vector<double> builtWith;
  };
  using Vector = std::vector<double>;

  void rebuild(double time, const std::function<void(Station&)>& renewed);
  Vector evaluated(std::span<const std::size_t> formulas, double time, const ResultReader& results) const;
  /// What the unknowns should be, by the results of the last trial, whether or not that is within their ranges.
  Vector asked(double time, std::span<const double> integrals, const ResultReader& results);
  Range rangeOf(std::size_t unknown) const;
  void solveTogether(const std::function<Vector()>& tryValues, Vector& wanted);

  const Flowsheet& flowsheet_;
  const Formulas& formulas_;
  Vector values_;
  FormulaValues byTag_;
  std::vector<LiveStation> live_;
  std::vector<Regulator> regulators_;
  std::vector<std::size_t> ahead_;     // moving formulas that need no results
  std::vector<std::size_t> needed_;    // formulas that read results, and that a parameter depends on
  std::vector<std::size_t> unknowns_;  // parameters that read results, and then the regulators' outputs
  std::vector<Message> gaps_;
};

}  // namespace gibbsflow
