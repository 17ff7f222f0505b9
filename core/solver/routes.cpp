#include "core/solver/routes.hpp"

#include <algorithm>
#include <cmath>

#include "core/model/flowsheet/tangent.hpp"
#include "core/solver/starts.hpp"
#include "core/solver/trap.hpp"

namespace gibbsflow {

const LoopSearch::Route LoopSearch::routes[] = {
    {"one_pass", &LoopSearch::hasNoTears, &LoopSearch::byOnePass, Trust::all},
    {"warm", &LoopSearch::isWarm, &LoopSearch::fromWarm, Trust::success},
    {"coarse_first", &LoopSearch::hasCoarserGrid, &LoopSearch::fromCoarse, Trust::allButWashout},
    {"cold", &LoopSearch::hasOneGrid, &LoopSearch::fromCold, Trust::allButWashout},
    {"weaning", &LoopSearch::hasFallBacks, &LoopSearch::byWeaning, Trust::all},
    {"round_fold", &LoopSearch::isAtFold, &LoopSearch::roundFold, Trust::all},
    {"heavy_seed", &LoopSearch::hasFallBacks, &LoopSearch::fromHeavySeed, Trust::all},
    {"undamped", &LoopSearch::hasFallBacks, &LoopSearch::byUndampedSteps, Trust::success},
    {"plain_passes", &LoopSearch::hasFallBacks, &LoopSearch::afterPlainPasses, Trust::all},
    {"unseeded", &LoopSearch::isUnseeded, &LoopSearch::withoutSeed, Trust::all},
    {"unseeded_plain_passes", &LoopSearch::isUnseeded, &LoopSearch::afterPlainPasses, Trust::all},
};

namespace {

// A reach is the logarithm of the factor by which one step may change a flow: 0.7 doubles it.

/// From a charge of seed, which is far from the answer: the first step may double a flow, and later ones do more.
constexpr NewtonPlan coldPlan{.firstReach = 0.7, .longestReach = 2, .patience = 60};
/// From the answer of a like problem. If that takes long it was no good start, and another route is quicker.
constexpr NewtonPlan nearPlan{.firstReach = 0.7, .longestReach = 2, .patience = 30};
/// After a cut of the trickle, by up to ten times. The solids may fall with it, so that small flows count.
constexpr NewtonPlan weaningPlan{.firstReach = 2, .longestReach = 2, .patience = 20, .minorShare = 1e-6};
/// Where long steps have failed: short ones stay on the path that the plant itself would take.
constexpr NewtonPlan carefulPlan{.firstReach = 0.3, .longestReach = 0.7, .patience = 300, .minorShare = 1e-5};
/// For a state that the plant swings about or runs away from, and that its path therefore never reaches.
constexpr NewtonPlan undampedPlan{
    .firstReach = 0.3, .longestReach = 1, .patience = 150, .minorShare = 1e-5, .followFlow = false};
/// For the state nearest to the start, stable or not: no step is long enough to reach another.
constexpr NewtonPlan branchPlan{.firstReach = 0.3, .longestReach = 0.3, .patience = 30, .followFlow = false};
/// A loop that grows nothing is nearly linear and has no seed to lose, so its steps are free.
constexpr NewtonPlan unseededPlan{.firstReach = 1e3, .longestReach = 1e3, .patience = 200};

/// Of the states on the way while weaning.
constexpr double roughTolerance = 0.01;

// Flows of seed, as shares of the gibbsite that the feed holds in solution.
constexpr double firstTrickle = 0.3;
constexpr double lastTrickle = 1e-10;
constexpr double washedOutSeed = 1e-7;

constexpr std::string_view noSourceOfParticles =
    "the only steady state has no solids: no seed is fed to this loop, and nothing in it makes new particles, by "
    "nucleation or by breakage. To cure it, switch on nucleation or breakage in a tank of the loop, or feed seed";
constexpr std::string_view seedWashesOut =
    "the seed washes out, so the only steady state has no solids: particles leave this loop, or join, faster than new "
    "ones are made and grow. To cure it, return the fines (thicken the classifier's overflow and lead it to the first "
    "tank), recycle a larger share, raise nucleation.factor, lower agglomeration.factor, or feed seed";

}  // namespace

LoopSearch::LoopSearch(const NetworkTask& task, const Part& part, NetworkState& state)
    : task_(task),
      part_(part),
      state_(state),
      grid_(task.models[part.units.front()]->grid()),
      loop_(makeLoop([&task](std::size_t unit) { return task.models[unit]; })),
      passes_(task.settings.maxPasses, task.stop, task.progress) {
  if (!hasNoTears() && selfSeeded() && !loop_.makesParticles()) whyEmpty_ = noSourceOfParticles;
}

Ending LoopSearch::run() {
  for (const Route& route : routes) {
    if (!(this->*route.applies)()) continue;
    route_ = route.name;
    const Ending ending = (this->*route.follow)();
    if (!believes(route.trust, ending)) continue;
    if (ending != Ending::washedOut) return ending;
    whyEmpty_ = seedWashesOut;
  }
  return Ending::stalled;
}

bool LoopSearch::believes(Trust trust, Ending ending) const {
  if (ending == Ending::stalled) return false;
  if (trust == Trust::success) return ending == Ending::converged;
  return trust == Trust::all || ending != Ending::washedOut || !hasFallBacks();
}

bool LoopSearch::isWarm() const {
  const bool solidsGone = precipitable() == 0 && loop_.feed().gibbsiteFlow() == 0;
  return state_.warm && whyEmpty_.empty() && !solidsGone;
}

Ending LoopSearch::byOnePass() {
  if (task_.stop.stop_requested()) throw Interruption{SolveStatus::cancelled};
  loop_.pass();
  return Ending::converged;
}

/// From an earlier solution, with its slope if the loop has kept its shape.
Ending LoopSearch::fromWarm() {
  loop_.startFrom(state_.streams, grid_);
  const std::string signature = loop_.signature();
  for (const std::shared_ptr<const LoopMemory>& kept : state_.memory) {
    if (kept->signature == signature) memory_ = kept;
  }
  if (isUnseeded()) return finish(loop_.guess(), unseededPlan);
  if (tornSolids(loop_) == 0) return Ending::stalled;
  const Ending ending = finish(loop_.guess(), task_.keepBranch ? branchPlan : nearPlan);
  boundToBranch_ = task_.keepBranch && tornSolids(loop_) > 0;
  return ending;
}

/// On undivided bins, then on cells of twice the final width, and then on those. Each start is so near that one
/// linearisation serves to the end.
Ending LoopSearch::fromCoarse() {
  Ending ending = onCoarseGrid(1);
  if (ending == Ending::converged && grid_.refine() > 3) ending = onCoarseGrid(grid_.refine() / 2);
  if (ending != Ending::converged) return ending;
  loop_.startFrom(state_.streams, grid_);
  return finish(smoothedGuess(loop_), nearPlan);
}

Ending LoopSearch::fromCold() {
  return finish(charge(loop_, usualSeed), coldPlan);
}

/// Feeds the loop so much seed that it is tame, and follows its steady state as that feed is taken away.
/// This leads to the seeded state, stable or not, if there is one, and otherwise down to washout.
Ending LoopSearch::byWeaning() {
  constexpr double deepestCut = 0.1;  // the share of the trickle that a step leaves
  constexpr double slightestCut = 0.9;
  double fed = firstTrickle * precipitable();
  loop_.setTrickle(trickleOf(fed));
  Ending ending = iterate(loop_, charge(loop_, usualSeed), coldPlan, roughTolerance, memory_);
  for (double cut = 2 * deepestCut; ending == Ending::converged && fed > lastTrickle * precipitable();) {
    const Loop before = loop_;
    loop_.setTrickle(trickleOf(cut * fed));
    ending = iterate(loop_, loop_.guess(), weaningPlan, roughTolerance, memory_);
    if (ending == Ending::converged) {
      fed *= cut;
      cut = std::max(cut * cut, deepestCut);
    } else if (ending == Ending::stalled) {
      loop_ = before;
      if (cut >= slightestCut) {
        fedAtFold_ = fed;
        return ending;
      }
      cut = std::sqrt(cut);
      ending = Ending::converged;
    }
  }
  loop_.setTrickle({});
  return ending == Ending::converged ? finish(loop_.guess(), carefulPlan) : ending;
}

/// No steady state lies nearby with less seed, so the curve of them must turn back.
Ending LoopSearch::roundFold() {
  const Ending ending = followFallingTrickle(loop_, trickleOf(*fedAtFold_), lastTrickle * precipitable() / *fedAtFold_,
                                             passes_, goalOf(roughTolerance));
  loop_.setTrickle({});
  memory_.reset();
  return ending == Ending::converged ? finish(loop_.guess(), undampedPlan) : ending;
}

/// Much fine seed takes the supersaturation down at once, so that the loop comes to its state from the quiet side.
Ending LoopSearch::fromHeavySeed() {
  return finish(charge(loop_, {10, 0.5}), carefulPlan);
}

/// From charges that differ in load and size. These steps are not the plant's, so only their success means anything.
Ending LoopSearch::byUndampedSteps() {
  for (const Seed& seed : {Seed{3, 0.65}, {3, 0.8}, {1, 0.5}, {10, 0.9}}) {
    if (finish(charge(loop_, seed), undampedPlan) == Ending::converged) return Ending::converged;
  }
  return Ending::stalled;
}

/// Plain passes are slow, but they walk over the kinks of units that switch behaviour, where a slope misleads.
Ending LoopSearch::afterPlainPasses() {
  constexpr int plainPasses = 300;
  Matrix guess = charge(loop_, isSeeded() ? usualSeed : noSeed);
  for (int pass = 0; pass < plainPasses; ++pass) {
    passes_.pass(loop_, guess);
    guess = loop_.produced();
  }
  return finish(guess, isSeeded() ? coldPlan : unseededPlan);
}

Ending LoopSearch::withoutSeed() {
  loop_ = makeLoop([this](std::size_t unit) { return task_.models[unit]; });
  return finish(charge(loop_, noSeed), unseededPlan);
}

Loop LoopSearch::makeLoop(const std::function<std::shared_ptr<const Unit>(std::size_t)>& model) const {
  Models models;
  std::transform(part_.units.begin(), part_.units.end(), std::back_inserter(models), model);
  return {task_.network, part_, std::move(models), state_.streams, grid_};
}

IterationGoal LoopSearch::goalOf(double tolerance) const {
  return {tolerance, isSeeded() && selfSeeded() ? washedOutSeed * precipitable() : 0};
}

Ending LoopSearch::iterate(Loop& loop, const Matrix& start, const NewtonPlan& plan, double tolerance,
                           std::shared_ptr<const LoopMemory>& memory) {
  const IterationGoal goal = goalOf(tolerance);
  failure_.reset();
  try {
    const SolverMethod method = task_.settings.method;
    const Ending ending = method == SolverMethod::newton
                              ? iterateNewton(loop, start, passes_, goal, plan, memory)
                              : iterateSubstitution(loop, start, passes_, goal, method == SolverMethod::wegstein);
    if (ending == Ending::stalled && !trap_) trap_ = findTrap(loop, nullptr);
    return ending;
  } catch (const UnitFailure& failure) {
    failure_ = failure;  // perhaps only of a poor guess, which the next attempt avoids
    return Ending::stalled;
  }
}

Ending LoopSearch::finish(const Matrix& start, const NewtonPlan& plan) {
  return iterate(loop_, start, plan, task_.settings.tolerance, memory_);
}

/// A start for the tears: what one pass makes of the seed.
Matrix LoopSearch::charge(Loop& loop, const Seed& seed) {
  const double flow = seed.load * precipitable() / static_cast<double>(part_.tears.size());
  const Stream stream{.temperature = 60, .cells = seedCells(loop.grid(), flow, seed.position)};
  Matrix guess = loop.guess();
  for (std::size_t t = 0; t < guess.rows(); ++t) tangent::pack(stream, guess.row(t));
  memory_.reset();
  passes_.pass(loop, guess);
  return loop.produced();
}

Ending LoopSearch::onCoarseGrid(int refine) {
  // Coarse cells miss the answer by a few per cent, and cost a small part of the time.
  constexpr double tolerance = 0.02;
  const SizeGrid grid = grid_.withRefine(refine);
  Loop& loop = coarse_.emplace_back(makeLoop([&](std::size_t unit) { return task_.onGrid(unit, grid); }));
  if (refine > 1) loop.startFrom(state_.streams, grid_);
  std::shared_ptr<const LoopMemory> memory;
  const Ending ending = refine > 1 ? iterate(loop, loop.guess(), nearPlan, tolerance, memory)
                                   : iterate(loop, charge(loop, usualSeed), coldPlan, tolerance, memory);
  if (ending == Ending::converged) loop.copyOutletsTo(state_.streams, grid_);
  return ending;
}

std::vector<double> LoopSearch::trickleOf(double flow) const {
  return seedCells(grid_, flow, usualSeed.position);
}

}  // namespace gibbsflow
