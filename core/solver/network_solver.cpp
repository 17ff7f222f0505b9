#include "core/solver/network_solver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <list>

#include "core/model/flowsheet/tangent.hpp"
#include "core/solver/iteration.hpp"
#include "core/solver/measures.hpp"
#include "core/solver/starts.hpp"
#include "core/solver/trap.hpp"

namespace gibbsflow {
namespace {

/// Seed for a loop to start from.
struct Seed {
  double load = 2;        // t of it per t of gibbsite that the feed holds in solution
  double position = 0.6;  // as for seedCells
};

constexpr double roughTolerance = 0.01;

constexpr NewtonPlan coldPlan{.firstReach = 0.7, .longestReach = 2, .patience = 60};
constexpr NewtonPlan nearPlan{.firstReach = 0.7, .longestReach = 2, .patience = 30};
constexpr NewtonPlan weaningPlan{.firstReach = 2, .longestReach = 2, .patience = 20, .minorShare = 1e-6};
constexpr NewtonPlan carefulPlan{.firstReach = 0.3, .longestReach = 0.7, .patience = 300, .minorShare = 1e-5};
constexpr NewtonPlan straightPlan{
    .firstReach = 0.3, .longestReach = 1, .patience = 150, .minorShare = 1e-5, .followFlow = false};
constexpr NewtonPlan branchPlan{.firstReach = 0.3, .longestReach = 0.3, .patience = 30, .followFlow = false};
constexpr NewtonPlan unseededPlan{.firstReach = 1e3, .longestReach = 1e3, .patience = 200};

class PartSolver {
 public:
  PartSolver(const NetworkTask& task, const Part& part, NetworkState& state)
      : task_(task),
        part_(part),
        state_(state),
        grid_(task.models[part.units.front()]->grid()),
        loop_(makeLoop([&task](std::size_t unit) { return task.models[unit]; })),
        passes_(task.settings.maxPasses, task.stop, task.progress) {}

  void solve(NetworkOutcome& outcome) {
    try {
      const Ending ending = part_.tears.empty() ? passOnce() : converge();
      if (ending == Ending::converged) {
        warnOfTrap(outcome);
      } else {
        explainFailure(outcome);
      }
    } catch (const Interruption& interruption) {
      outcome.status = interruption.status;
      if (interruption.status != SolveStatus::cancelled) {
        reportMovement(outcome, fmt::format("not converged within solver.max_passes ({})", task_.settings.maxPasses));
      }
    } catch (const UnitFailure& failure) {
      fail(outcome, SolveStatus::notConverged, {failure.unit, failure.what()});
    }
    outcome.passes = std::max(outcome.passes, passes_.count());
    if (outcome.status != SolveStatus::solved) return;
    loop_.copyOutletsTo(state_.streams, grid_);
    if (!whyEmpty_.empty()) outcome.messages.push_back({Severity::warning, loop_.nameOfTear(0), whyEmpty_});
  }

  std::shared_ptr<const LoopMemory> memory() const { return memory_; }

 private:
  Loop makeLoop(const std::function<std::shared_ptr<const Unit>(std::size_t)>& model) const {
    Models models;
    std::transform(part_.units.begin(), part_.units.end(), std::back_inserter(models), model);
    return {task_.network, part_, std::move(models), state_.streams, grid_};
  }

  static void fail(NetworkOutcome& outcome, SolveStatus status, Finding finding) {
    outcome.status = status;
    outcome.messages.push_back({Severity::error, std::move(finding.stream), std::move(finding.text)});
  }

  void reportMovement(NetworkOutcome& outcome, const std::string& lead) const {
    const Finding finding = findMovement(passes_.latest());
    fail(outcome, SolveStatus::notConverged, {finding.stream, lead + ": " + finding.text});
  }

  void explainFailure(NetworkOutcome& outcome) const {
    // A loop that was seen to hold a thousand passes' supply, and then found no rest, is taken to build up too.
    if (const std::optional<Finding> buildUp = passes_.buildUp() ? passes_.buildUp()->finding : trap_)
      return fail(outcome, SolveStatus::buildsUp, {buildUp->stream, "no steady state: " + buildUp->text});
    if (failure_) throw *failure_;
    reportMovement(outcome, "no steady state was found");
  }

  /// Where too little reaches a trap to show in the balance, what leaves the loop is right.
  void warnOfTrap(NetworkOutcome& outcome) const {
    if (part_.tears.empty() || !keepsCoarsest(loop_)) return;
    if (const std::optional<Finding> trap = findTrap(loop_, memory_.get())) {
      outcome.messages.push_back(
          {Severity::warning, trap->stream,
           trap->text + ". What leaves the loop is right, but the solids inside it mean nothing"});
    }
  }

  Ending passOnce() {
    if (task_.stop.stop_requested()) throw Interruption{SolveStatus::cancelled};
    loop_.pass();
    return Ending::converged;
  }

  double precipitable() const { return loop_.growsSolids() ? loop_.feed().liquor.dissolvedGibbsite() : 0; }
  bool selfSeeded() const { return precipitable() > 0 && loop_.feed().gibbsiteFlow() == 0; }

  IterationGoal goalOf(double tolerance, bool seeded) const {
    return {tolerance, seeded && selfSeeded() ? 1e-7 * precipitable() : 0};
  }

  Ending iterate(Loop& loop, const Matrix& start, const NewtonPlan& plan, double tolerance, bool seeded,
                 std::shared_ptr<const LoopMemory>& memory) {
    const IterationGoal goal = goalOf(tolerance, seeded);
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

  Ending finish(const Matrix& start, const NewtonPlan& plan, bool seeded) {
    return iterate(loop_, start, plan, task_.settings.tolerance, seeded, memory_);
  }

  /// A start for the tears: what one pass makes of the seed.
  Matrix charge(Loop& loop, const Seed& seed) {
    const double flow = seed.load * precipitable() / static_cast<double>(part_.tears.size());
    const Stream stream{.temperature = 60, .cells = seedCells(loop.grid(), flow, seed.position)};
    Matrix guess = loop.guess();
    for (std::size_t t = 0; t < guess.rows(); ++t) tangent::pack(stream, guess.row(t));
    memory_.reset();
    passes_.pass(loop, guess);
    return loop.produced();
  }

  Ending fromCold(const Seed& seed, const NewtonPlan& plan) { return finish(charge(loop_, seed), plan, true); }

  /// On undivided bins, then on cells of twice the final width, and then on those. Each start is so near that one
  /// linearisation serves to the end.
  Ending fromCoarse() {
    Ending ending = onCoarseGrid(1);
    if (ending == Ending::converged && grid_.refine() > 3) ending = onCoarseGrid(grid_.refine() / 2);
    if (ending != Ending::converged) return ending;
    loop_.startFrom(state_.streams, grid_);
    return finish(smoothedGuess(loop_), nearPlan, true);
  }

  Ending onCoarseGrid(int refine) {
    // Coarse cells miss the answer by a few per cent, and cost a small part of the time.
    constexpr double tolerance = 0.02;
    const SizeGrid grid = grid_.withRefine(refine);
    Loop& loop = coarse_.emplace_back(makeLoop([&](std::size_t unit) { return task_.onGrid(unit, grid); }));
    if (refine > 1) loop.startFrom(state_.streams, grid_);
    std::shared_ptr<const LoopMemory> memory;
    const Ending ending = refine > 1 ? iterate(loop, loop.guess(), nearPlan, tolerance, true, memory)
                                     : iterate(loop, charge(loop, {}), coldPlan, tolerance, true, memory);
    if (ending == Ending::converged) loop.copyOutletsTo(state_.streams, grid_);
    return ending;
  }

  std::vector<double> trickleOf(double flow) const { return seedCells(grid_, flow, Seed().position); }

  /// Feeds the loop so much seed that it is tame, and follows its steady state as that feed is taken away.
  /// This leads to the seeded state, stable or not, if there is one, and otherwise down to washout.
  Ending byWeaning() {
    const double leastFed = 1e-10 * precipitable();
    double fed = 0.3 * precipitable();
    loop_.setTrickle(trickleOf(fed));
    Ending ending = iterate(loop_, charge(loop_, {}), coldPlan, roughTolerance, true, memory_);
    for (double ratio = 0.2; ending == Ending::converged && fed > leastFed;) {
      const Loop before = loop_;
      loop_.setTrickle(trickleOf(ratio * fed));
      ending = iterate(loop_, loop_.guess(), weaningPlan, roughTolerance, true, memory_);
      if (ending == Ending::converged) {
        fed *= ratio;
        ratio = std::max(ratio * ratio, 0.1);
      } else if (ending == Ending::stalled) {
        loop_ = before;
        if (ratio >= 0.9) return roundFold(fed, leastFed);
        ratio = std::sqrt(ratio);
        ending = Ending::converged;
      }
    }
    loop_.setTrickle({});
    return ending == Ending::converged ? finish(loop_.guess(), carefulPlan, true) : ending;
  }

  /// No steady state lies nearby with less seed than `fed`, so the curve of them must turn back.
  Ending roundFold(double fed, double leastFed) {
    const Ending ending =
        followFallingTrickle(loop_, trickleOf(fed), leastFed / fed, passes_, goalOf(roughTolerance, true));
    loop_.setTrickle({});
    memory_.reset();
    return ending == Ending::converged ? finish(loop_.guess(), straightPlan, true) : ending;
  }

  bool fromWarm() {
    loop_.startFrom(state_.streams, grid_);
    const std::string signature = loop_.signature();
    for (const std::shared_ptr<const LoopMemory>& kept : state_.memory) {
      if (kept->signature == signature) memory_ = kept;
    }
    if (precipitable() == 0) return finish(loop_.guess(), unseededPlan, false) == Ending::converged;
    return tornSolids(loop_) > 0 &&
           finish(loop_.guess(), task_.keepBranch ? branchPlan : nearPlan, true) == Ending::converged;
  }

  Ending withoutSeed() {
    loop_ = makeLoop([this](std::size_t unit) { return task_.models[unit]; });
    const Ending ending = finish(charge(loop_, {.load = 0}), unseededPlan, false);
    return ending == Ending::stalled ? afterPlainPasses({.load = 0}, unseededPlan) : ending;
  }

  /// Plain passes are slow, but they walk over the kinks of units that switch behaviour, where a slope misleads.
  Ending afterPlainPasses(const Seed& seed, const NewtonPlan& plan) {
    constexpr int plainPasses = 300;
    Matrix guess = charge(loop_, seed);
    for (int pass = 0; pass < plainPasses; ++pass) {
      passes_.pass(loop_, guess);
      guess = loop_.produced();
    }
    return finish(guess, plan, seed.load > 0);
  }

  /// Each is tried only if the one before it stalls.
  Ending bySlowerRoutes() {
    Ending ending = byWeaning();
    if (ending == Ending::stalled) ending = fromCold({10, 0.5}, carefulPlan);
    if (ending != Ending::stalled) return ending;
    // These do not move as the plant would, so only their success means anything.
    for (const Seed& seed : {Seed{3, 0.65}, {3, 0.8}, {1, 0.5}, {10, 0.9}}) {
      if (fromCold(seed, straightPlan) == Ending::converged) return Ending::converged;
    }
    return afterPlainPasses({}, coldPlan);
  }

  Ending converge() {
    if (selfSeeded() && !loop_.makesParticles()) {
      whyEmpty_ =
          "the only steady state has no solids: no seed is fed to this loop, and nothing in it makes new "
          "particles, by nucleation or by breakage";
      return withoutSeed();
    }
    const bool solidsGone = precipitable() == 0 && loop_.feed().gibbsiteFlow() == 0;
    if (state_.warm && !solidsGone && fromWarm()) return Ending::converged;
    if (precipitable() == 0) return withoutSeed();
    if (task_.keepBranch && tornSolids(loop_) > 0 && passes_.count() > 0) return Ending::stalled;

    const bool newton = task_.settings.method == SolverMethod::newton;
    const bool coarseFirst = newton && task_.onGrid && grid_.refine() > 1;
    Ending ending = coarseFirst ? fromCoarse() : fromCold({}, coldPlan);
    // One route's word is not taken for a washout, since a long step may have jumped past the seeded state.
    if (newton && (ending == Ending::stalled || ending == Ending::washedOut)) ending = bySlowerRoutes();
    if (ending != Ending::washedOut) return ending;
    whyEmpty_ =
        "the seed washes out, so the only steady state has no solids: particles leave this loop, or join, "
        "faster than new ones are made and grow";
    return withoutSeed();
  }

  const NetworkTask& task_;
  const Part& part_;
  NetworkState& state_;
  const SizeGrid& grid_;
  Loop loop_;
  std::list<Loop> coarse_;  // kept, since the last pass may have been by one of them
  PassCounter passes_;
  std::shared_ptr<const LoopMemory> memory_;
  std::optional<UnitFailure> failure_;
  std::optional<Finding> trap_;
  std::string whyEmpty_;
};

}  // namespace

NetworkOutcome solveNetwork(const NetworkTask& task, NetworkState& state) {
  NetworkOutcome outcome{SolveStatus::solved};
  std::vector<std::shared_ptr<const LoopMemory>> memory;
  for (const Part& part : task.parts) {
    PartSolver solver(task, part, state);
    solver.solve(outcome);
    if (outcome.status != SolveStatus::solved) return outcome;
    if (solver.memory()) memory.push_back(solver.memory());
  }
  state.memory = std::move(memory);
  state.warm = true;
  return outcome;
}

}  // namespace gibbsflow
