#include "core/solver/control.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/numerics/bounded_root.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/solver/bracket.hpp"

namespace gibbsflow {
namespace {

using Vector = BoundedProblem::Vector;

/// A controller's output or a remote formula's parameter, and the scaled coordinate that the search moves.
struct Unknown {
  std::size_t formula = 0;
  const Controller* controller = nullptr;
  double scale = 1;  // of a formula's value, or of a controller's target

  bool logarithmic() const { return controller->low > 0 && controller->high >= 20 * controller->low; }

  double valueAt(double x) const {
    if (controller == nullptr) return x * scale;
    const double value = logarithmic() ? controller->low * std::pow(controller->high / controller->low, x)
                                       : std::lerp(controller->low, controller->high, x);
    return x >= 1 ? controller->high : std::min(value, controller->high);
  }

  double coordinateOf(double value) const {
    if (controller == nullptr) return value / scale;
    value = std::clamp(value, controller->low, controller->high);
    if (logarithmic()) return std::log(value / controller->low) / std::log(controller->high / controller->low);
    return (value - controller->low) / (controller->high - controller->low);
  }
};

class ControlSearch {
 public:
  ControlSearch(const Flowsheet& flowsheet, Plant& plant)
      : formulas_(flowsheet.formulas()), plant_(plant), tolerance_(flowsheet.settings().tolerance) {
    for (const Controller& controller : flowsheet.controllers()) {
      unknowns_.push_back(
          {*formulas_.find(controller.name), &controller, controller.value != 0 ? std::abs(controller.value) : 1});
    }
    controllerCount_ = unknowns_.size();
    for (const std::size_t formula : plant.remoteFormulas()) unknowns_.push_back({formula});
    const auto byTag = [this](const Unknown& a, const Unknown& b) {
      return formulaOf(a).use.tag < formulaOf(b).use.tag;
    };
    std::sort(unknowns_.data(), unknowns_.data() + controllerCount_, byTag);
    std::sort(unknowns_.data() + controllerCount_, unknowns_.data() + unknowns_.size(), byTag);
  }

  NetworkOutcome run() {
    for (Unknown& unknown : unknowns_) value(unknown) = unknown.valueAt(unknown.coordinateOf(value(unknown)));
    std::optional<BoundedRoot> best;
    if (substitute()) best = search();
    // A target may be out of reach only from here, if the response has a peak or the start has no steady state.
    for (const double position : {0.5, 0.0, 1.0, 0.25, 0.75, 0.125, 0.375, 0.625, 0.875}) {
      if (found(best) || controllerCount_ == 0 || exhausted()) break;
      for (std::size_t i = 0; i < controllerCount_; ++i) {
        if (!best || best->status == BoundedRoot::Status::stuck || best->held[i])
          value(unknowns_[i]) = unknowns_[i].valueAt(position);
      }
      if (!substitute() || (best && !promising(*best))) continue;
      const BoundedRoot root = search();
      if (!best || rank(root) < rank(*best)) best = root;
    }
    if (exhausted() && !found(best)) return last_.status == SolveStatus::solved ? plant_.settle(tolerance_) : last_;
    if (!best) return last_.status == SolveStatus::solved ? undefined() : last_;
    if (!found(best)) return explain(*best);
    if (best->residuals != residuals() || last_.status != SolveStatus::solved) residualsAt(best->point);
    return last_;
  }

 private:
  const Formula& formulaOf(const Unknown& unknown) const { return formulas_.all()[unknown.formula]; }
  double& value(const Unknown& unknown) { return plant_.values()[unknown.formula]; }
  static bool found(const std::optional<BoundedRoot>& root) {
    return root && root->status == BoundedRoot::Status::found;
  }
  bool exhausted() const { return last_.status == SolveStatus::cancelled || plant_.outOfPasses(); }

  static std::pair<BoundedRoot::Status, double> rank(const BoundedRoot& root) {
    double worst = 0;
    for (const double residual : root.residuals) worst = std::max(worst, std::abs(residual));
    return {root.status, worst};
  }

  Vector coordinates() {
    Vector point;
    for (const Unknown& unknown : unknowns_) point.push_back(unknown.coordinateOf(value(unknown)));
    return point;
  }

  /// Solves for the present values, and reads each target and each formula; NaN where there is none.
  bool settle() {
    // Differences between trials must stand clear of the trials' own error.
    if (last_.status != SolveStatus::cancelled) last_ = plant_.settle(std::clamp(tolerance_ / 10, 1e-13, 1e-10));
    const std::vector<double> values = plant_.evaluateFormulas();
    readings_.clear();
    for (const Unknown& unknown : unknowns_) {
      if (unknown.controller == nullptr) {
        const double asked = values[unknown.formula];
        readings_.push_back(std::isnan(asked) ? asked : formulaOf(unknown).use.range.clamp(asked));
      } else if (const Tag& target = unknown.controller->target; const auto formula = formulas_.find(target.text)) {
        readings_.push_back(values[*formula]);
      } else {
        readings_.push_back(target.settable() ? target.constant.number() : plant_.readResult(target).value_or(NAN));
      }
    }
    const bool good = last_.status == SolveStatus::solved &&
                      std::none_of(readings_.begin(), readings_.end(), [](double x) { return std::isnan(x); });
    if (good && controllerCount_ == 1) bracket_.note(residuals()[0], plant_.values(), plant_.state().streams);
    return good;
  }

  Vector residuals() {
    Vector result;
    for (std::size_t i = 0; i < unknowns_.size(); ++i) {
      const Unknown& unknown = unknowns_[i];
      result.push_back((readings_[i] - (unknown.controller != nullptr ? unknown.controller->value : value(unknown))) /
                       unknown.scale);
    }
    return result;
  }

  std::optional<Vector> residualsAt(const Vector& point) {
    for (std::size_t i = 0; i < point.size(); ++i)
      value(unknowns_[i]) = formulaOf(unknowns_[i]).use.range.clamp(unknowns_[i].valueAt(point[i]));
    return settle() ? std::optional(residuals()) : std::nullopt;
  }

  /// Gives the formulas' parameters what they ask for, for as long as that brings them nearer. This settles formulas
  /// that only look upstream, and takes the others from their arbitrary start to about the right size.
  bool substitute() {
    bool good = settle();
    double lastGap = INFINITY;
    for (std::size_t round = 0; round <= unknowns_.size() - controllerCount_; ++round) {
      double gap = 0;
      for (std::size_t i = controllerCount_; i < unknowns_.size(); ++i) {
        const double size = std::max(std::abs(readings_[i]), std::abs(value(unknowns_[i])));
        if (size > 0 && !std::isnan(readings_[i])) gap += std::abs(readings_[i] - value(unknowns_[i])) / size;
      }
      if (gap <= tolerance_ || (good && gap > lastGap - std::min(0.5, 0.9 * lastGap))) break;
      const Vector before = plant_.values();
      for (std::size_t i = controllerCount_; i < unknowns_.size(); ++i) {
        if (!std::isnan(readings_[i])) value(unknowns_[i]) = readings_[i];
      }
      const bool wasGood = std::exchange(good, settle());
      if (wasGood && !good) {
        plant_.values() = before;
        return settle();
      }
      lastGap = gap;
    }
    return good;
  }

  /// Whether some target that the best search missed is now nearer, or on its other side.
  bool promising(const BoundedRoot& best) {
    const Vector now = residuals();
    for (std::size_t i = 0; i < controllerCount_; ++i) {
      if (std::abs(best.residuals[i]) > 1e-6 && now[i] / best.residuals[i] < 0.999) return true;
    }
    return false;
  }

  BoundedRoot search() {
    BoundedRoot root = searchFromHere();
    if (found(root) || !bracket_.closed()) return root;
    plant_.keepBranch(true);
    if (const std::optional<BoundedRoot> between = searchBetweenBranches()) return *between;
    plant_.keepBranch(false);
    return root;
  }

  /// Where a circuit has two stable states, the target jumps from one to the other. A third state lies between them,
  /// which only the controller can hold. It is reached by following the curve of states round its fold, from either
  /// side.
  std::optional<BoundedRoot> searchBetweenBranches() {
    for (const bool over : {true, false}) {
      // A long step may have jumped from a branch that does reach the target, and never come back.
      if (settleNear(bracket_.nearest(over))) {
        if (const BoundedRoot root = searchFromHere(); found(root)) return root;
      }
      double stride = std::abs(bracket_.nearest(over)) / 4;
      for (int round = 0, idle = 0; round < 60 && idle < 6 && !exhausted(); ++round) {
        const double from = bracket_.nearest(over);
        const double width = bracket_.nearest(true) - bracket_.nearest(false);
        const double step = std::min(stride, std::abs(from));
        if (settleNear(from - std::copysign(step, from)) && std::abs(residuals()[0]) < 1e-8) {
          if (const BoundedRoot root = searchFromHere(); found(root)) return root;
        }
        const bool gained = bracket_.nearest(true) - bracket_.nearest(false) < width - step / 10;
        stride = gained ? 2 * step : step / 3;
        idle = gained ? 0 : idle + 1;
      }
    }
    return std::nullopt;
  }

  bool settleNear(double miss) {
    Bracket::State start = bracket_.interpolate(miss);
    for (const Unknown& unknown : unknowns_)
      value(unknown) = unknown.valueAt(unknown.coordinateOf(start.values[unknown.formula]));
    plant_.startFrom(std::move(start.streams));
    return settle();
  }

  BoundedRoot searchFromHere() {
    BoundedRoot root;
    // A formula's residual is relative to its size, which is known only once it has been found.
    for (int round = 0; round < 3; ++round) {
      BoundedProblem problem{
          [this](const Vector& point) { return residualsAt(point); }, {}, {}, tolerance_ / 2, 2e-9, 1e-5};
      for (std::size_t i = 0; i < unknowns_.size(); ++i) {
        Unknown& unknown = unknowns_[i];
        const bool free = unknown.controller == nullptr;
        if (free) unknown.scale = std::max({std::abs(value(unknown)), std::abs(readings_[i]), 1e-100});
        problem.low.push_back(free ? formulaOf(unknown).use.range.clamp(-1e100) / unknown.scale : 0);
        problem.high.push_back(free ? formulaOf(unknown).use.range.clamp(1e100) / unknown.scale : 1);
      }
      root = findBoundedRoot(problem, coordinates(), residuals());
      const bool wellScaled = std::all_of(root.point.data() + controllerCount_, root.point.data() + root.point.size(),
                                          [](double x) { return x == 0 || std::abs(x) > 0.1; });
      if (wellScaled || !residualsAt(root.point)) break;
    }
    return root;
  }

  NetworkOutcome undefined() const {
    NetworkOutcome outcome = last_;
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

  NetworkOutcome explain(const BoundedRoot& root) const {
    const bool atLimit = root.status == BoundedRoot::Status::atLimit;
    NetworkOutcome outcome{atLimit ? SolveStatus::controllerLimit : SolveStatus::notConverged};
    for (std::size_t i = 0; i < unknowns_.size(); ++i) {
      const Unknown& unknown = unknowns_[i];
      if (std::abs(root.residuals[i]) <= std::max(tolerance_, 2e-9)) continue;
      const double at = unknown.valueAt(root.point[i]);
      const Controller* controller = unknown.controller;
      if (controller == nullptr) {
        outcome.messages.push_back(
            {Severity::error, formulaOf(unknown).use.tag,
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

  const Formulas& formulas_;
  Plant& plant_;
  double tolerance_;
  std::vector<Unknown> unknowns_;  // controllers first
  std::size_t controllerCount_ = 0;
  NetworkOutcome last_;
  Vector readings_;
  Bracket bracket_;
};

}  // namespace

NetworkOutcome settleUnderControl(const Flowsheet& flowsheet, Plant& plant) {
  if (flowsheet.controllers().empty() && plant.remoteFormulas().empty())
    return plant.settle(flowsheet.settings().tolerance);
  return ControlSearch(flowsheet, plant).run();
}

}  // namespace gibbsflow
