#include "core/solver/control.hpp"

#include <algorithm>
#include <cmath>

#include "core/solver/bordered_newton.hpp"
#include "core/solver/control_search.hpp"

namespace gibbsflow {
namespace {

/// Leaves the last word to the loops' own test of convergence, which also brings their warnings.
std::optional<NetworkOutcome> finishBordered(const Flowsheet& flowsheet, Plant& plant, Branch branch) {
  ControlSearch search(flowsheet, plant);
  if (!solveBordered(plant, search.equations(), flowsheet.settings().tolerance / 4, branch)) return std::nullopt;
  plant.keepBranch(true);
  const std::optional<BoundedRoot> root = search.settle() ? std::optional(search.searchNearby()) : std::nullopt;
  return isFound(root) ? std::optional(search.conclude(root)) : std::nullopt;
}

/// From cold, the long steps are taken on coarse cells.
std::optional<NetworkOutcome> byBorderedNewton(const Flowsheet& flowsheet, Plant& plant) {
  constexpr double startTolerance = 0.05;
  constexpr double coarseTolerance = 0.01;
  if (!plant.state().warm) {
    const int refine = flowsheet.grid().refine();
    plant.useRefine(1);
    ControlSearch start(flowsheet, plant);
    start.setTrialTolerance(startTolerance);
    if (!start.substitute()) return std::nullopt;
    plant.useRefine((refine + 1) / 2);
    if (!solveBordered(plant, start.equations(), coarseTolerance, Branch::attracting)) return std::nullopt;
    plant.useRefine(refine);
  }
  return finishBordered(flowsheet, plant, Branch::attracting);
}

/// The ranges are searched on coarse cells, and the outcome is checked on the project's own.
std::optional<NetworkOutcome> byCoarseSearch(const Flowsheet& flowsheet, Plant& plant) {
  constexpr int coarsestUseful = 2;
  constexpr double coarseError = 0.03;  // a miss beyond this is not the grid's doing
  const int refine = flowsheet.grid().refine();
  if (refine < 2 * coarsestUseful) return std::nullopt;
  plant.useRefine(std::max(coarsestUseful, refine / 3));
  ControlSearch coarse(flowsheet, plant);
  std::optional<BoundedRoot> root = coarse.searchEverywhere();
  if (!root || !coarse.settleAt(root->point)) return std::nullopt;
  plant.useRefine(refine);
  if (isFound(root)) return finishBordered(flowsheet, plant, Branch::any);

  const double miss = root->residuals[0];
  const bool atLimit = root->status == BoundedRoot::Status::atLimit;
  const bool farOff = coarse.nearestMiss() > coarseError;
  const bool nearestAtLimit = atLimit && coarse.nearestMiss() > std::abs(miss) / 2;
  ControlSearch fine(flowsheet, plant);
  if (!(farOff || nearestAtLimit) || !fine.settle()) return std::nullopt;
  // To close in on a peak once more would only move the last digits of a miss.
  if (const std::vector<double> now = fine.equations().residuals();
      !atLimit && now.size() == 1 && now[0] / miss > 0.5) {
    root->residuals = now;
    return fine.conclude(root);
  }
  root = fine.searchNearby();
  return isFound(root) || fine.nearestMiss() > 0 ? std::optional(fine.conclude(root)) : std::nullopt;
}

struct ControlRoute {
  std::string_view name;
  std::optional<NetworkOutcome> (*follow)(const Flowsheet&, Plant&);
};

/// For controllers on loops. Each gives an outcome only if it can be trusted.
constexpr ControlRoute shortCuts[] = {{"bordered_newton", byBorderedNewton}, {"coarse_search", byCoarseSearch}};

}  // namespace

NetworkOutcome settleUnderControl(const Flowsheet& flowsheet, Plant& plant) {
  const bool controlled = !flowsheet.controllers().empty();
  if (!controlled && plant.remoteFormulas().empty()) return plant.settle(flowsheet.settings().tolerance);
  if (controlled && plant.hasLoops() && flowsheet.settings().method == SolverMethod::newton) {
    const Plant::Start start = plant.present();
    for (const ControlRoute& route : shortCuts) {
      if (const std::optional<NetworkOutcome> outcome = route.follow(flowsheet, plant)) {
        plant.noteRoute(route.name);
        return *outcome;
      }
      plant.returnTo(start);
    }
  }
  ControlSearch search(flowsheet, plant);
  NetworkOutcome outcome = search.conclude(search.searchEverywhere());
  plant.noteRoute("search");
  return outcome;
}

}  // namespace gibbsflow
