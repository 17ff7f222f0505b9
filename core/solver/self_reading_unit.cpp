#include "core/solver/self_reading_unit.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/numerics/bounded_root.hpp"
#include "core/base/numerics/dense.hpp"
#include "core/model/flowsheet/tangent.hpp"
#include "core/solver/results.hpp"

namespace gibbsflow {

bool readsOnlyItsUnit(const Flowsheet& flowsheet, std::size_t formula) {
  const std::vector<Formula>& all = flowsheet.formulas().all();
  if (!all[formula].unit || !all[formula].readsResults) return false;
  const std::size_t unit = *all[formula].unit;
  const std::vector<std::size_t>& inlets = flowsheet.units()[unit].inlets;
  const auto isLocal = [&](const Formula::Input& input) {
    const Tag& tag = input.tag;
    if (tag.kind != Tag::Kind::stream) return tag.settable() || tag.index == unit;
    return flowsheet.streams()[tag.index].from == unit || inlets == std::vector{tag.index};
  };
  const std::vector<std::size_t> needed = flowsheet.formulas().closure({&formula, 1});
  return std::all_of(needed.begin(), needed.end(),
                     [&](std::size_t i) { return std::all_of(all[i].inputs.begin(), all[i].inputs.end(), isLocal); });
}

SelfReadingUnit::SelfReadingUnit(const Flowsheet& flowsheet, std::size_t unit, const SizeGrid& grid,
                                 std::vector<std::size_t> own, std::vector<double> values)
    : Unit(grid),
      flowsheet_(flowsheet),
      unit_(unit),
      own_(std::move(own)),
      needed_(flowsheet.formulas().closure(own_)),
      values_(std::move(values)),
      byTag_(flowsheet.formulas().byTag(values_)) {
  for (const std::size_t formula : own_) parameters_.push_back(values_[formula]);
  model_ = build(parameters_);
}

std::shared_ptr<const Unit> SelfReadingUnit::build(const Vector& parameters) const {
  for (std::size_t i = 0; i < own_.size(); ++i) byTag_[flowsheet_.formulas().all()[own_[i]].use.tag] = parameters[i];
  return flowsheet_.buildUnit(unit_, grid(), byTag_);
}

SelfReadingUnit::Vector SelfReadingUnit::wanted(const Unit& model, const Vector& parameters, const Inlet& inlet,
                                                std::span<const Stream> outlets) const {
  std::optional<UnitReport> report;
  const ResultReader results = [&](const Tag& tag) {
    if (tag.kind == Tag::Kind::stream) {
      const std::size_t outlet = tag.index - flowsheet_.units()[unit_].firstOutlet;
      return tag.query.read(outlet < outlets.size() ? outlets[outlet] : inlet.stream, grid());
    }
    if (!report) model.report(inlet, outlets, report.emplace());
    return readReport(tag, *report, grid());
  };
  const Formulas& formulas = flowsheet_.formulas();
  for (const std::size_t formula : needed_) {
    if (formulas.all()[formula].readsResults) formulas.evaluate(formula, values_, results);
  }
  Vector asked = parameters;
  for (std::size_t i = 0; i < own_.size(); ++i) {
    if (!std::isnan(values_[own_[i]])) asked[i] = formulas.all()[own_[i]].use.range.clamp(values_[own_[i]]);
  }
  return asked;
}

/// Then the parameters are known before the unit runs.
bool SelfReadingUnit::readsInletAlone() const {
  return std::ranges::all_of(needed_, [this](std::size_t formula) {
    return std::ranges::all_of(flowsheet_.formulas().all()[formula].inputs, [this](const Formula::Input& input) {
      const Tag& tag = input.tag;
      return tag.settable() || (tag.kind == Tag::Kind::stream && flowsheet_.streams()[tag.index].from != unit_);
    });
  });
}

void SelfReadingUnit::run(const Inlet& inlet, std::span<Stream> outlets) const {
  const std::size_t count = own_.size();
  const auto tryParameters = [&](Vector parameters) {
    if (parameters != parameters_) model_ = build(parameters);
    parameters_ = std::move(parameters);
    model_->run(inlet, outlets);
    return wanted(*model_, parameters_, inlet, outlets);
  };
  if (readsInletAlone()) {
    tryParameters(wanted(*model_, parameters_, inlet, outlets));
    return;
  }
  Vector asked = tryParameters(parameters_);
  // The search is scaled by the values that it starts from, so it is run again if they turn out far smaller.
  for (int round = 0; round < 4; ++round) {
    BoundedProblem problem{.tolerance = 2e-14, .noise = 1e-11, .differenceStep = 1e-7};
    Vector scales;
    Vector start;
    Vector residuals;
    for (std::size_t i = 0; i < count; ++i) {
      const Range& range = flowsheet_.formulas().all()[own_[i]].use.range;
      scales.push_back(std::max({std::abs(parameters_[i]), std::abs(asked[i]), 1e-100}));
      start.push_back(parameters_[i] / scales[i]);
      residuals.push_back((asked[i] - parameters_[i]) / scales[i]);
      problem.low.push_back(range.clamp(-1e100) / scales[i]);
      problem.high.push_back(range.clamp(1e100) / scales[i]);
    }
    problem.residuals = [&](Vector point) -> std::optional<Vector> {
      for (std::size_t i = 0; i < count; ++i)
        point[i] = flowsheet_.formulas().all()[own_[i]].use.range.clamp(point[i] * scales[i]);
      asked = tryParameters(point);
      for (std::size_t i = 0; i < count; ++i) point[i] = (asked[i] - point[i]) / scales[i];
      return point;
    };
    const BoundedRoot root = findBoundedRoot(problem, start, residuals);
    const bool found = root.status == BoundedRoot::Status::found;
    // Where Newton's method is stuck on a flat or a step of the formula, plain substitution moves it on.
    if (found) problem.residuals(root.point);
    if (!found) asked = tryParameters(asked);
    if (found &&
        std::all_of(root.point.begin(), root.point.end(), [](double x) { return x == 0 || std::abs(x) > 0.1; }))
      return;
  }
}

std::vector<Matrix> SelfReadingUnit::linearise(const Inlet& inlet, std::span<const Stream> outlets,
                                               const Matrix& change) const {
  // With p the parameters and g their formulas: δout = ∂out/∂in δin + ∂out/∂p δp, and (I − dg/dp) δp = ∂g/∂in δin.
  const std::size_t count = own_.size();
  std::vector<Matrix> responses = model_->linearise(inlet, outlets, change);
  const Vector asked = wanted(*model_, parameters_, inlet, outlets);
  const Vector steps = tangent::differenceSteps(inlet, grid(), change);
  std::vector<Stream> moved;
  Matrix parameterChange(count, change.columns());
  for (std::size_t column = 0; column < steps.size(); ++column) {
    if (steps[column] == 0) continue;
    Inlet movedInlet = inlet;
    tangent::advance(movedInlet, change, column, steps[column]);
    moved.assign(outlets.begin(), outlets.end());
    for (std::size_t k = 0; k < moved.size(); ++k) tangent::advance(moved[k], responses[k], column, steps[column]);
    const Vector now = wanted(*model_, parameters_, movedInlet, moved);
    for (std::size_t i = 0; i < count; ++i) parameterChange(i, column) = (now[i] - asked[i]) / steps[column];
  }

  Matrix system(count, count);
  const std::size_t rows = tangent::rowCount(inlet.stream);
  std::vector<Matrix> perParameter(outlets.size(), Matrix(rows, count));
  Vector before(rows);
  Vector after(rows);
  for (std::size_t j = 0; j < count; ++j) {
    Vector parameters = parameters_;
    double step = 1e-6 * (parameters[j] != 0 ? std::abs(parameters[j]) : 1e-3);
    if (!flowsheet_.formulas().all()[own_[j]].use.range.contains(parameters[j] + step)) step = -step;
    parameters[j] += step;
    const std::shared_ptr<const Unit> model = build(parameters);
    moved.assign(outlets.begin(), outlets.end());
    model->run(inlet, moved);
    const Vector now = wanted(*model, parameters_, inlet, moved);
    for (std::size_t i = 0; i < count; ++i) system(i, j) = (i == j ? 1 : 0) - (now[i] - asked[i]) / step;
    for (std::size_t k = 0; k < moved.size(); ++k) {
      tangent::pack(outlets[k], before);
      tangent::pack(moved[k], after);
      for (std::size_t row = 0; row < before.size(); ++row) perParameter[k](row, j) = (after[row] - before[row]) / step;
    }
  }
  const DenseLu factors(system);
  if (factors.sign() == 0) return responses;
  factors.solve(parameterChange);
  for (std::size_t k = 0; k < responses.size(); ++k) addProduct(responses[k], 1, perParameter[k], parameterChange);
  return responses;
}

void SelfReadingUnit::report(const Inlet& inlet, std::span<const Stream> outlets, UnitReport& report) const {
  model_->report(inlet, outlets, report);
}

void SelfReadingUnit::copyValuesTo(std::span<double> values) const {
  for (std::size_t i = 0; i < own_.size(); ++i) values[own_[i]] = parameters_[i];
}

}  // namespace gibbsflow
