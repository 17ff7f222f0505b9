#pragma once

#include <functional>

#include "core/model/flowsheet/tag.hpp"
#include "core/model/formulas/expression.hpp"
#include "core/model/parameters/reading.hpp"

namespace gibbsflow {

class Flowsheet;

/// A variable, a controller's output, or a parameter given by a formula.
struct Formula {
  struct Input {
    Tag tag;
    std::optional<std::size_t> formula;  ///< if the tag is itself one of the formulas
    bool isTime = false;
  };

  FormulaUse use;
  std::unique_ptr<Expression> expression;  ///< none for a plain number or a controller
  std::vector<Input> inputs;
  std::optional<std::size_t> unit;  ///< the unit whose parameter it gives
  bool readsResults = false;        ///< directly or through other formulas
  bool controlled = false;          ///< is a controller's output, or depends on one
  bool broken = false;              ///< could not be compiled, or depends on one that could not
  bool readsTime = false;           ///< directly or through other formulas
};

/// Gives a result's value, or nothing where it is undefined.
using ResultReader = std::function<std::optional<double>(const Tag&)>;

/// All the formulas of a flowsheet, compiled once. Each comes after those that it reads.
class Formulas {
 public:
  Formulas() = default;
  /// A use whose `formula` is a number is a plain variable; one whose `formula` is null is a controller.
  Formulas(const Flowsheet& flowsheet, std::vector<FormulaUse> uses, std::vector<Message>& messages);

  const std::vector<Formula>& all() const { return formulas_; }
  std::optional<std::size_t> find(const std::string& tag) const;

  /// One value to a formula: controllers at their start, and NaN for whatever needs results.
  const std::vector<double>& startValues() const { return startValues_; }
  /// The formulas that these depend on, themselves included, in order.
  std::vector<std::size_t> closure(std::span<const std::size_t> formulas) const;

  /// Brings values[index] up to date with the values before it. Returns why it is NaN, if it is the first to be so.
  /// A steady state is that of the time 0.
  std::string evaluate(std::size_t index, std::span<double> values, const ResultReader& results, double time = 0) const;
  /// Evaluates all that a solve can change. Without `results`, those that need them become NaN.
  void update(std::span<double> values, const ResultReader& results) const;
  /// The values that exist, by tag.
  FormulaValues byTag(std::span<const double> values) const;

 private:
  std::vector<Formula> formulas_;
  std::unordered_map<std::string, std::size_t> indices_;
  std::vector<double> startValues_;
};

}  // namespace gibbsflow
