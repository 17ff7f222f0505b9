#include "core/dynamics/live_parameters.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/numerics/bounded_root.hpp"

namespace gibbsflow {
namespace {

constexpr double agreement = 1e-12;

bool moves(const Formula& formula) {
  return formula.readsResults || formula.controlled || formula.readsTime;
}

}  // namespace

double Regulator::output(double integral, std::optional<double> result, double wanted) const {
  return std::clamp(integral + (result ? *controller->gain * (wanted - *result) : 0), controller->low,
                    controller->high);
}

LiveParameters::LiveParameters(const Flowsheet& flowsheet, std::span<Station> stations, const FormulaValues& known,
                               bool fixed)
    : flowsheet_(flowsheet), formulas_(flowsheet.formulas()), values_(formulas_.startValues()) {
  const std::vector<Formula>& all = formulas_.all();
  std::vector<std::size_t> driving;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const Formula& formula = all[i];
    if (!moves(formula)) continue;
    if (formula.readsResults) values_[i] = formula.use.standIn;
    if (const auto value = known.find(formula.use.tag); value != known.end())
      values_[i] = formula.use.range.clamp(value->second);
    const auto station =
        std::ranges::find(stations, formula.unit, [](const Station& s) { return std::optional(s.unit); });
    if (fixed || !formula.use.active || station == stations.end()) continue;
    if (std::ranges::find(live_, &*station, &LiveStation::station) == live_.end()) live_.push_back({&*station});
    std::ranges::find(live_, &*station, &LiveStation::station)->formulas.push_back(i);
    driving.push_back(i);
    if (formula.readsResults) unknowns_.push_back(i);
  }

  // A controller's result may be a formula that reads another controller, which then counts too.
  for (std::size_t found = 1; found > 0;) {
    found = 0;
    driving = formulas_.closure(driving);
    for (const Controller& controller : flowsheet.controllers()) {
      const std::optional<std::size_t> output = formulas_.find(controller.name);
      if (!controller.gain || !output || std::ranges::count(driving, *output) == 0 ||
          std::ranges::count(unknowns_, *output) > 0)
        continue;
      ++found;
      unknowns_.push_back(*output);
      regulators_.push_back({&controller, *output, formulas_.find(controller.name + ".value")});
      for (const auto& read : {regulators_.back().valueFormula, formulas_.find(controller.target.text)}) {
        if (read) driving.push_back(*read);
      }
    }
  }
  for (const std::size_t i : driving) {
    if (moves(all[i])) (all[i].readsResults ? needed_ : ahead_).push_back(i);
  }
  byTag_ = formulas_.byTag(values_);
}

void LiveParameters::rebuild(double time, const std::function<void(Station&)>& renewed) {
  for (const std::size_t i : ahead_) {
    if (const std::string fault = formulas_.evaluate(i, values_, {}, time); !fault.empty())
      throw UnitFailure(fault, formulas_.all()[i].use.tag);
  }
  for (LiveStation& live : live_) {
    Vector now;
    for (const std::size_t i : live.formulas) now.push_back(byTag_[formulas_.all()[i].use.tag] = values_[i]);
    if (now == live.builtWith) continue;
    Station& station = *live.station;
    try {
      std::shared_ptr<const Unit> model = flowsheet_.buildUnit(station.unit, station.model->grid(), byTag_);
      station.holdUp.reset();
      station.model = std::move(model);
    } catch (const InputError& error) {
      throw UnitFailure(error.messages().front().text, error.messages().front().tag);
    }
    live.builtWith = std::move(now);
    renewed(station);
  }
}

LiveParameters::Vector LiveParameters::evaluated(std::span<const std::size_t> formulas, double time,
                                                 const ResultReader& results) const {
  Vector values = values_;
  for (const std::size_t i : formulas) formulas_.evaluate(i, values, results, time);
  return values;
}

std::optional<double> LiveParameters::resultOf(const Regulator& regulator, double time,
                                               const ResultReader& results) const {
  const Tag& target = regulator.controller->target;
  if (!target.settable()) return results(target);
  const std::optional<std::size_t> formula = formulas_.find(target.text);
  const double value = formula ? evaluated(needed_, time, results)[*formula] : target.constant.number();
  return std::isnan(value) ? std::nullopt : std::optional(value);
}

double LiveParameters::wantedBy(const Regulator& regulator) const {
  return regulator.offset + (regulator.valueFormula ? values_[*regulator.valueFormula] : regulator.controller->value);
}

LiveParameters::Vector LiveParameters::asked(double time, std::span<const double> integrals,
                                             const ResultReader& results) {
  const Vector values = evaluated(needed_, time, results);
  Vector wanted;
  for (const std::size_t i : std::span(unknowns_).first(unknowns_.size() - regulators_.size())) {
    wanted.push_back(std::isnan(values[i]) ? values_[i] : values[i]);
    const FormulaUse& use = formulas_.all()[i].use;
    if (!std::isnan(values[i]) || std::ranges::count(gaps_, use.tag, &Message::tag) > 0) continue;
    gaps_.push_back({Severity::warning, use.tag,
                     fmt::format("the formula \"{:.200}\" has no value at {:.6g} h, perhaps as it reads something that "
                                 "is empty; while that lasts, the parameter stays as it was ({:.6g})",
                                 use.formula.text(), time, values_[i])});
  }
  for (std::size_t r = 0; r < regulators_.size(); ++r) {
    const Regulator& regulator = regulators_[r];
    const std::optional<double> result = regulator.told ? regulator.told(time) : resultOf(regulator, time, results);
    wanted.push_back(regulator.output(integrals[r], result, wantedBy(regulator)));
  }
  return wanted;
}

Range LiveParameters::rangeOf(std::size_t unknown) const {
  const std::size_t parameters = unknowns_.size() - regulators_.size();
  if (unknown < parameters) return formulas_.all()[unknowns_[unknown]].use.range;
  const Controller& controller = *regulators_[unknown - parameters].controller;
  return {controller.low, controller.high};
}

/// For parameters that move, within the instant, the results that they follow.
void LiveParameters::solveTogether(const std::function<Vector()>& tryValues, Vector& wanted) {
  constexpr double farthest = 1e100;
  BoundedProblem problem{.tolerance = agreement / 10, .noise = 1e3 * agreement};
  Vector scales;
  Vector start;
  for (std::size_t k = 0; k < unknowns_.size(); ++k) {
    scales.push_back(std::max({std::abs(values_[unknowns_[k]]), std::abs(wanted[k]), 1 / farthest}));
    start.push_back(values_[unknowns_[k]] / scales[k]);
    problem.low.push_back(rangeOf(k).clamp(-farthest) / scales[k]);
    problem.high.push_back(rangeOf(k).clamp(farthest) / scales[k]);
  }
  const auto residuals = [&] {
    Vector misses;
    for (std::size_t k = 0; k < unknowns_.size(); ++k)
      misses.push_back((rangeOf(k).clamp(wanted[k]) - values_[unknowns_[k]]) / scales[k]);
    return misses;
  };
  problem.residuals = [&](const Vector& point) {
    for (std::size_t k = 0; k < unknowns_.size(); ++k) values_[unknowns_[k]] = rangeOf(k).clamp(point[k] * scales[k]);
    wanted = tryValues();
    return residuals();
  };
  const BoundedRoot root = findBoundedRoot(problem, start, residuals());
  problem.residuals(root.point);
  if (root.status == BoundedRoot::Status::found) return;
  const auto worst = std::ranges::max_element(root.residuals, {}, [](double miss) { return std::abs(miss); });
  throw UnitFailure("it moves at once the results that it follows, and no value agrees with them",
                    formulas_.all()[unknowns_[worst - root.residuals.begin()]].use.tag);
}

void LiveParameters::find(double time, std::span<const double> integrals, const std::function<void(Station&)>& renewed,
                          const Trial& trial) {
  const auto tryValues = [&] {
    rebuild(time, renewed);
    const ResultReader results = trial();
    return unknowns_.empty() ? Vector() : asked(time, integrals, results);
  };
  Vector wanted = tryValues();
  const auto agree = [&] {
    for (std::size_t k = 0; k < unknowns_.size(); ++k) {
      const double allowed = rangeOf(k).clamp(wanted[k]);
      if (std::abs(allowed - values_[unknowns_[k]]) > agreement * std::abs(allowed)) return false;
    }
    return true;
  };
  // Most formulas read what the tanks hold, which no parameter can move at once.
  constexpr int plainRounds = 2;
  for (int round = 0; round < plainRounds && !agree(); ++round) {
    for (std::size_t k = 0; k < unknowns_.size(); ++k) values_[unknowns_[k]] = rangeOf(k).clamp(wanted[k]);
    wanted = tryValues();
  }
  if (!agree()) solveTogether(tryValues, wanted);
  for (std::size_t k = 0; k < unknowns_.size(); ++k) {
    if (rangeOf(k).contains(wanted[k])) continue;
    const FormulaUse& use = formulas_.all()[unknowns_[k]].use;
    throw UnitFailure(fmt::format("the formula \"{:.200}\" gives {:.6g}, which is out of range: it must be {}",
                                  use.formula.text(), wanted[k], use.range.describe(*use.dimension)),
                      use.tag);
  }
}

FormulaValues LiveParameters::all(double time, const ResultReader& results) const {
  Vector values = values_;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (moves(formulas_.all()[i]) && std::ranges::count(unknowns_, i) == 0)
      formulas_.evaluate(i, values, results, time);
  }
  return formulas_.byTag(values);
}

}  // namespace gibbsflow
