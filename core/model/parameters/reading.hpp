#pragma once

#include <functional>
#include <unordered_map>

#include "core/model/parameters/parameters.hpp"

namespace gibbsflow {

class Project;

/// Code that declares parameters by reading them, such as a unit's constructor.
using Declare = std::function<void(Parameters&)>;

/// The present values of formulas, by the tag of the parameter that each stands for.
using FormulaValues = std::unordered_map<std::string, double>;

/// A formula found where a number belongs.
struct FormulaUse {
  std::string tag;
  Value formula;
  Range range;
  const Dimension* dimension = &dim::none;
  double standIn = 0;  ///< an allowed value, used until the formula has one
  bool active = true;
};

/// One reading of the parameters of one unit, preset or setting: what goes in, and what is found.
struct Reading {
  enum class Purpose {
    check,   ///< record fields and faults
    build,   ///< only make the model, which is quicker
    preset,  ///< like check, but nothing is required and no model is made
    survey,  ///< visit every model and every condition, with example values
  };

  Purpose purpose = Purpose::check;
  std::string name;
  const Value* own = nullptr;
  const Value* preset = nullptr;
  const SizeGrid* grid = nullptr;
  const Project* project = nullptr;
  const FormulaValues* formulaValues = nullptr;

  std::vector<Field> fields;
  std::vector<Message> messages;
  std::vector<FormulaUse> formulas;
  bool faulty = false;
  bool provisional = false;  ///< a stand-in was used for some formula

  /// Runs the declarations, and then reports the keys that they did not ask for.
  void run(const Declare& declare);
  void note(Severity severity, const std::string& path, const TextSpan& span, std::string text);

  std::vector<const Value*> taken;    ///< values that were asked for
  std::vector<const Value*> entered;  ///< groups whose every key must have been asked for
  std::string condition;
  const LiquorLaws* laws = &defaultLiquorLaws();
};

/// Every parameter that the declarations can ask for, under any model and condition.
std::vector<Field> surveyParameters(const Declare& declare);

/// The path with each list position replaced by 1, as a survey has it.
std::string surveyedPath(std::string_view path);

}  // namespace gibbsflow
