#include "core/solver/control_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gibbsflow {
namespace {

double largestOf(std::span<const double> residuals) {
  double worst = 0;
  for (const double residual : residuals) worst = std::max(worst, std::abs(residual));
  return worst;
}

std::pair<BoundedRoot::Status, double> rank(const BoundedRoot& root) {
  return {root.status, largestOf(root.residuals)};
}

}  // namespace

ControlSearch::ControlSearch(const Flowsheet& flowsheet, Plant& plant)
    : plant_(plant),
      equations_(flowsheet, plant),
      tolerance_(flowsheet.settings().tolerance),
      // Differences between trials must stand clear of the trials' own error.
      trialTolerance_(std::clamp(tolerance_ / 10, 1e-13, 1e-10)) {}

bool ControlSearch::settle() {
  if (last_.status != SolveStatus::cancelled) last_ = plant_.settle(trialTolerance_);
  if (!equations_.read() || last_.status != SolveStatus::solved) return false;
  const Vector residuals = equations_.residuals();
  nearestMiss_ = std::min(nearestMiss_, largestOf(std::span(residuals).first(equations_.controllerCount())));
  if (equations_.controllerCount() == 1) bracket_.note(residuals[0], plant_.values(), plant_.state().streams);
  return true;
}

bool ControlSearch::settleAt(const Vector& point) {
  equations_.moveTo(point);
  return settle();
}

bool ControlSearch::substitute() {
  bool good = settle();
  double lastGap = INFINITY;
  for (std::size_t round = 0; round <= equations_.unknowns().size() - equations_.controllerCount(); ++round) {
    double gap = 0;
    for (std::size_t i = equations_.controllerCount(); i < equations_.unknowns().size(); ++i) {
      const double size = std::max(std::abs(equations_.readings()[i]), std::abs(equations_.value(i)));
      if (size > 0 && !std::isnan(equations_.readings()[i]))
        gap += std::abs(equations_.readings()[i] - equations_.value(i)) / size;
    }
    if (gap <= tolerance_ || (good && gap > lastGap - std::min(0.5, 0.9 * lastGap))) break;
    const Vector before = plant_.values();
    for (std::size_t i = equations_.controllerCount(); i < equations_.unknowns().size(); ++i) {
      if (!std::isnan(equations_.readings()[i])) equations_.value(i) = equations_.readings()[i];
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

std::optional<BoundedRoot> ControlSearch::searchEverywhere() {
  std::optional<BoundedRoot> best;
  if (substitute()) best = searchNearby();
  // A target may be out of reach only from here, if the response has a peak or the start has no steady state.
  for (const double position : {0.5, 0.0, 1.0, 0.25, 0.75, 0.125, 0.375, 0.625, 0.875}) {
    if (isFound(best) || equations_.controllerCount() == 0 || exhausted()) break;
    for (std::size_t i = 0; i < equations_.controllerCount(); ++i) {
      if (!best || best->status == BoundedRoot::Status::stuck || best->held[i])
        equations_.value(i) = equations_.unknowns()[i].valueAt(position);
    }
    if (!substitute() || (best && !promising(*best))) continue;
    const BoundedRoot root = searchNearby();
    if (!best || rank(root) < rank(*best)) best = root;
  }
  return best;
}

NetworkOutcome ControlSearch::conclude(const std::optional<BoundedRoot>& root) {
  const bool settled = last_.status == SolveStatus::solved;
  if (exhausted() && !isFound(root)) return settled ? plant_.settle(tolerance_) : last_;
  if (!root) return settled ? equations_.explainUndefined(last_) : last_;
  if (!isFound(root)) return equations_.explain(*root);
  if (root->residuals != equations_.residuals() || !settled) settleAt(root->point);
  return last_;
}

/// Whether some target that the best search missed is now nearer, or on its other side.
bool ControlSearch::promising(const BoundedRoot& best) {
  const Vector now = equations_.residuals();
  for (std::size_t i = 0; i < equations_.controllerCount(); ++i) {
    if (std::abs(best.residuals[i]) > 1e-6 && now[i] / best.residuals[i] < 0.999) return true;
  }
  return false;
}

BoundedRoot ControlSearch::searchNearby() {
  BoundedRoot root = searchOnBranch();
  if (isFound(root) || !bracket_.closed()) return root;
  plant_.keepBranch(true);
  if (const std::optional<BoundedRoot> between = searchBetweenBranches()) return *between;
  plant_.keepBranch(false);
  return root;
}

/// Where a circuit has two stable states, the target jumps from one to the other. A third state lies between them,
/// which only the controller can hold. It is reached by following the curve of states round its fold, from either
/// side.
std::optional<BoundedRoot> ControlSearch::searchBetweenBranches() {
  for (const bool over : {true, false}) {
    // A long step may have jumped from a branch that does reach the target, and never come back.
    if (settleNear(bracket_.nearest(over))) {
      if (const BoundedRoot root = searchOnBranch(); isFound(root)) return root;
    }
    double stride = std::abs(bracket_.nearest(over)) / 4;
    for (int round = 0, idle = 0; round < 60 && idle < 6 && !exhausted(); ++round) {
      const double from = bracket_.nearest(over);
      const double width = bracket_.nearest(true) - bracket_.nearest(false);
      const double step = std::min(stride, std::abs(from));
      if (settleNear(from - std::copysign(step, from)) && std::abs(equations_.residuals()[0]) < 1e-8) {
        if (const BoundedRoot root = searchOnBranch(); isFound(root)) return root;
      }
      const bool gained = bracket_.nearest(true) - bracket_.nearest(false) < width - step / 10;
      stride = gained ? 2 * step : step / 3;
      idle = gained ? 0 : idle + 1;
    }
  }
  return std::nullopt;
}

bool ControlSearch::settleNear(double miss) {
  Bracket::State start = bracket_.interpolate(miss);
  for (std::size_t i = 0; i < equations_.unknowns().size(); ++i) {
    const ControlEquations::Unknown& unknown = equations_.unknowns()[i];
    equations_.value(i) = unknown.valueAt(unknown.coordinateOf(start.values[unknown.formula]));
  }
  plant_.startFrom(std::move(start.streams));
  return settle();
}

BoundedRoot ControlSearch::searchOnBranch() {
  BoundedProblem problem{.tolerance = tolerance_ / 2, .noise = ControlEquations::noise, .differenceStep = 1e-5};
  problem.residuals = [this](const Vector& point) {
    return settleAt(point) ? std::optional(equations_.residuals()) : std::nullopt;
  };
  BoundedRoot root;
  // A formula's residual is relative to its size, which is known only once it has been found.
  for (int round = 0; round < 3; ++round) {
    equations_.rescale(problem);
    root = findBoundedRoot(problem, equations_.coordinates(), equations_.residuals());
    const bool wellScaled = std::ranges::all_of(std::span(root.point).subspan(equations_.controllerCount()),
                                                [](double x) { return x == 0 || std::abs(x) > 0.1; });
    if (wellScaled || !settleAt(root.point)) break;
  }
  return root;
}

}  // namespace gibbsflow
