#include "core/solver/control_equations.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/model/parameters/quantity.hpp"

namespace gibbsflow {
namespace {

bool isLogarithmic(const Controller& controller) {
  return controller.low > 0 && controller.high >= 20 * controller.low;
}

}  // namespace

double ControlEquations::Unknown::valueAt(double x) const {
  if (controller == nullptr) return x * scale;
  const double value = isLogarithmic(*controller) ? controller->low * std::pow(controller->high / controller->low, x)
                                                  : std::lerp(controller->low, controller->high, x);
  return x >= 1 ? controller->high : std::min(value, controller->high);
}

double ControlEquations::Unknown::coordinateOf(double value) const {
  if (controller == nullptr) return value / scale;
  value = std::clamp(value, controller->low, controller->high);
  if (isLogarithmic(*controller))
    return std::log(value / controller->low) / std::log(controller->high / controller->low);
  return (value - controller->low) / (controller->high - controller->low);
}

ControlEquations::ControlEquations(const Flowsheet& flowsheet, Plant& plant)
    : formulas_(flowsheet.formulas()), plant_(plant), tolerance_(flowsheet.settings().tolerance) {
  for (const Controller& controller : flowsheet.controllers()) {
    unknowns_.push_back(
        {*formulas_.find(controller.name), &controller, controller.value != 0 ? std::abs(controller.value) : 1});
  }
  controllerCount_ = unknowns_.size();
  for (const std::size_t formula : plant.remoteFormulas()) unknowns_.push_back({formula});
  const auto byTag = [this](const Unknown& a, const Unknown& b) {
    return formulas_.all()[a.formula].use.tag < formulas_.all()[b.formula].use.tag;
  };
  std::sort(unknowns_.data(), unknowns_.data() + controllerCount_, byTag);
  std::sort(unknowns_.data() + controllerCount_, unknowns_.data() + unknowns_.size(), byTag);
  for (std::size_t i = 0; i < unknowns_.size(); ++i)
    value(i) = unknowns_[i].valueAt(unknowns_[i].coordinateOf(value(i)));
}

ControlEquations::Vector ControlEquations::coordinates() {
  Vector point;
  for (std::size_t i = 0; i < unknowns_.size(); ++i) point.push_back(unknowns_[i].coordinateOf(value(i)));
  return point;
}

void ControlEquations::moveTo(const Vector& point) {
  for (std::size_t i = 0; i < point.size(); ++i)
    value(i) = formulaOf(i).use.range.clamp(unknowns_[i].valueAt(point[i]));
}

void ControlEquations::rescale(BoundedProblem& problem) {
  problem.low.assign(unknowns_.size(), 0);
  problem.high.assign(unknowns_.size(), 1);
  for (std::size_t i = controllerCount_; i < unknowns_.size(); ++i) {
    const double scale = unknowns_[i].scale = std::max({std::abs(value(i)), std::abs(readings_[i]), 1e-100});
    problem.low[i] = formulaOf(i).use.range.clamp(-1e100) / scale;
    problem.high[i] = formulaOf(i).use.range.clamp(1e100) / scale;
  }
}

bool ControlEquations::read() {
  const std::vector<double> values = plant_.evaluateFormulas();
  readings_.clear();
  for (const Unknown& unknown : unknowns_) {
    if (unknown.controller == nullptr) {
      const double asked = values[unknown.formula];
      readings_.push_back(std::isnan(asked) ? asked : formulas_.all()[unknown.formula].use.range.clamp(asked));
    } else if (const Tag& target = unknown.controller->target; const auto formula = formulas_.find(target.text)) {
      readings_.push_back(values[*formula]);
    } else {
      readings_.push_back(target.settable() ? target.constant.number() : plant_.readResult(target).value_or(NAN));
    }
  }
  return std::ranges::none_of(readings_, [](double reading) { return std::isnan(reading); });
}

ControlEquations::Vector ControlEquations::residuals() {
  Vector result;
  for (std::size_t i = 0; i < unknowns_.size(); ++i) {
    const Unknown& unknown = unknowns_[i];
    result.push_back((readings_[i] - (unknown.controller != nullptr ? unknown.controller->value : value(i))) /
                     unknown.scale);
  }
  return result;
}

NetworkOutcome ControlEquations::explain(const BoundedRoot& root) const {
  const bool atLimit = root.status == BoundedRoot::Status::atLimit;
  NetworkOutcome outcome{atLimit ? SolveStatus::controllerLimit : SolveStatus::notConverged};
  for (std::size_t i = 0; i < unknowns_.size(); ++i) {
    const Unknown& unknown = unknowns_[i];
    if (std::abs(root.residuals[i]) <= std::max(tolerance_, noise)) continue;
    const double at = unknown.valueAt(root.point[i]);
    const Controller* controller = unknown.controller;
    if (controller == nullptr) {
      outcome.messages.push_back(
          {Severity::error, formulaOf(i).use.tag,
           fmt::format("no steady state was found at which its formula holds: at {:.6g}, it asks for {:.6g}", at,
                       at + root.residuals[i] * unknown.scale)});
      continue;
    }
    const Dimension& dimension = *controller->target.dimension;
    const std::string where =
        root.held[i] ? fmt::format("is at the {} end of its range, {:.6g}", root.point[i] < 0.5 ? "low" : "high", at)
                     : fmt::format("comes nearest within its range at {:.6g}", at);
    outcome.status = SolveStatus::controllerLimit;
    outcome.messages.push_back(
        {Severity::error, controller->name,
         fmt::format("the controller cannot bring {} to {}: {} {}, where {} is {}", controller->target.text,
                     formatQuantity(controller->value, dimension), controller->adjust, where, controller->target.text,
                     formatQuantity(controller->value + root.residuals[i] * unknown.scale, dimension))});
  }
  return outcome;
}

NetworkOutcome ControlEquations::explainUndefined(NetworkOutcome outcome) const {
  for (std::size_t i = 0; i < controllerCount_; ++i) {
    if (!std::isnan(readings_[i])) continue;
    const Controller& controller = *unknowns_[i].controller;
    outcome.status = SolveStatus::controllerLimit;
    outcome.messages.push_back({Severity::error, controller.name,
                                fmt::format("its target {} is undefined wherever {} was tried in its range",
                                            controller.target.text, controller.adjust)});
  }
  return outcome;  // a formula without a value is reported with all the others
}

}  // namespace gibbsflow
