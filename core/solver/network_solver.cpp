#include "core/solver/network_solver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/flowsheet/tangent.hpp"
#include "core/solver/iteration.hpp"
#include "core/solver/measures.hpp"
#include "species/distribution.hpp"

namespace gibbsflow {
namespace {

/// A first charge of seed for a loop. It is only a start: nothing of it is left in the answer.
struct Seed {
  double load;      // t of seed per t of gibbsite that the feed holds in solution
  double position;  // of its d50 on the grid, from 0 at the nucleus to 1 at the top, in log size
};

struct Attempt {
  Seed seed;
  NewtonPlan plan;
};

constexpr Attempt firstAttempt{{2, 0.6}, {.firstReach = 0.7, .longestReach = 2, .patience = 80}};
/// A loop is given up, or declared washed out, only after all of these.
constexpr Attempt laterAttempts[]{
    {{10, 0.5}, {.firstReach = 0.3, .longestReach = 0.7, .patience = 300, .minorShare = 1e-5}},
    {{3, 0.65}, {.firstReach = 0.3, .longestReach = 1, .patience = 100, .minorShare = 1e-5, .followFlow = false}},
};
constexpr NewtonPlan nearPlan{.firstReach = 0.7, .longestReach = 2, .patience = 40};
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
      if (ending == Ending::buildsUp) {
        const Finding finding = findBuildUp(*latest_).value();
        fail(outcome, SolveStatus::buildsUp, {finding.stream, "no steady state: " + finding.text});
      } else if (ending != Ending::converged) {
        if (failure_) throw *failure_;
        reportMovement(outcome, "no steady state was found");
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
    const Finding finding = findMovement(*latest_);
    fail(outcome, SolveStatus::notConverged, {finding.stream, lead + ": " + finding.text});
  }

  Ending passOnce() {
    if (task_.stop.stop_requested()) throw Interruption{SolveStatus::cancelled};

    loop_.pass();
    return Ending::converged;
  }

  double precipitable() const { return loop_.growsSolids() ? loop_.feed().liquor.dissolvedGibbsite() : 0; }
  bool selfSeeded() const { return precipitable() > 0 && loop_.feed().gibbsiteFlow() == 0; }

  Ending iterate(Loop& loop, const NewtonPlan& plan, double tolerance, bool seeded,
                 std::shared_ptr<const LoopMemory>& memory) {
    const IterationGoal goal{tolerance, seeded && selfSeeded() ? 1e-7 * precipitable() : 0};
    if (passes_.count() < task_.settings.maxPasses) latest_ = &loop;
    failure_.reset();
    try {
      if (task_.settings.method == SolverMethod::newton) return iterateNewton(loop, passes_, goal, plan, memory);
      return iterateSubstitution(loop, passes_, goal, task_.settings.method == SolverMethod::wegstein);
    } catch (const UnitFailure& failure) {
      failure_ = failure;  // perhaps only of a poor guess, which the next attempt avoids
      return Ending::stalled;
    }
  }

  Ending finish(const NewtonPlan& plan, bool seeded) {
    return iterate(loop_, plan, task_.settings.tolerance, seeded, memory_);
  }

  /// Starts the tears with this much seed between them, and makes a pass to bring them their liquor.
  void charge(Loop& loop, const Seed& seed) {
    const SizeGrid& grid = loop.grid();
    const double d50 =
        grid.nucleus() * std::pow(std::min(grid.max(), 1e3 * grid.nucleus()) / grid.nucleus(), seed.position);
    const auto lognormal = [d50](double size) { return std::erfc(-std::log(size / d50) / 0.6) / 2; };
    Stream stream{.temperature = 60, .cells = cutIntoCells(grid, lognormal).shares};
    for (double& cell : stream.cells) cell *= seed.load * precipitable() / static_cast<double>(part_.tears.size());
    Matrix guess = loop.guess();
    for (std::size_t t = 0; t < guess.rows(); ++t) tangent::pack(stream, guess.row(t));
    loop.setGuess(guess);
    if (passes_.count() < task_.settings.maxPasses) latest_ = &loop;
    passes_.pass(loop);
    if (passes_.count() < task_.settings.maxPasses) loop.setGuess(loop.produced());
    memory_.reset();
  }

  Ending fromCold(const Attempt& attempt, bool coarseFirst) {
    if (!coarseFirst) {
      charge(loop_, attempt.seed);
      return finish(attempt.plan, true);
    }
    // Coarse cells miss the answer by a few per cent, and cost a small part of the time.
    constexpr double coarseTolerance = 0.02;
    const SizeGrid coarseGrid = grid_.withRefine(1);
    if (!coarse_) coarse_ = makeLoop([&](std::size_t unit) { return task_.onGrid(unit, coarseGrid); });
    charge(*coarse_, attempt.seed);
    std::shared_ptr<const LoopMemory> coarseMemory;
    const Ending ending = iterate(*coarse_, attempt.plan, coarseTolerance, true, coarseMemory);
    if (ending != Ending::converged) return ending;
    coarse_->copyOutletsTo(state_.streams, grid_);
    loop_.startFrom(state_.streams, grid_);
    return finish(nearPlan, true);
  }

  bool fromWarm() {
    loop_.startFrom(state_.streams, grid_);
    loop_.setGuess(loop_.guess());
    const std::string signature = loop_.signature();
    for (const std::shared_ptr<const LoopMemory>& kept : state_.memory) {
      if (kept->signature == signature) memory_ = kept;
    }
    if (precipitable() == 0) return finish(unseededPlan, false) == Ending::converged;
    return tornSolids(loop_) > 0 && finish(nearPlan, true) == Ending::converged;
  }

  Ending withoutSeed() {
    loop_ = makeLoop([this](std::size_t unit) { return task_.models[unit]; });
    charge(loop_, {0, 0});
    return finish(unseededPlan, false);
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

    const bool newton = task_.settings.method == SolverMethod::newton;
    const bool coarseFirst = newton && task_.onGrid && grid_.refine() > 1;
    Ending ending = fromCold(firstAttempt, coarseFirst);
    bool washedOut = ending == Ending::washedOut && !coarseFirst;
    for (const Attempt& attempt : laterAttempts) {
      if (!newton || ending == Ending::converged || ending == Ending::buildsUp)
        return washedOut && !newton ? empty() : ending;
      ending = fromCold(attempt, false);
      washedOut = washedOut || (ending == Ending::washedOut && attempt.plan.followFlow);
    }
    return ending != Ending::converged && washedOut ? empty() : ending;
  }

  Ending empty() {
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
  std::optional<Loop> coarse_;
  const Loop* latest_ = &loop_;  // the one that made the last pass
  PassCounter passes_;
  std::shared_ptr<const LoopMemory> memory_;
  std::optional<UnitFailure> failure_;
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
