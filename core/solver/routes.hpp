#pragma once

#include <list>

#include "core/solver/iteration.hpp"
#include "core/solver/network_solver.hpp"

namespace gibbsflow {

/// The search for one loop's steady state. It goes down a table of named routes until one of them settles the matter.
class LoopSearch {
 public:
  LoopSearch(const NetworkTask& task, const Part& part, NetworkState& state);

  /// Never `washedOut`, since such a loop is then solved without seed. Throws Interruption and UnitFailure.
  Ending run();

  /// The name of the route that was followed last.
  std::string_view route() const { return route_; }
  const Loop& loop() const { return loop_; }
  const PassCounter& passes() const { return passes_; }
  const std::shared_ptr<const LoopMemory>& memory() const { return memory_; }
  /// Of the last attempt, if a unit ended it.
  const std::optional<UnitFailure>& failure() const { return failure_; }
  /// A trap for coarse solids, if a stalled attempt showed one.
  const std::optional<Finding>& trap() const { return trap_; }
  /// Empty unless the loop could grow solids and has none.
  const std::string& whyEmpty() const { return whyEmpty_; }

 private:
  /// Seed for a loop to start from.
  struct Seed {
    double load;      // t of it per t of gibbsite that the feed holds in solution
    double position;  // as for seedCells
  };
  static constexpr Seed usualSeed{2, 0.6};
  static constexpr Seed noSeed{0, 0.6};

  /// The endings of a route that are believed. After any other, the next route is tried.
  enum class Trust {
    success,
    allButWashout,  // a long step may have jumped past the seeded state
    all,
  };
  struct Route {
    std::string_view name;
    bool (LoopSearch::*applies)() const;
    Ending (LoopSearch::*follow)();
    Trust trust;
  };
  static const Route routes[];
  bool believes(Trust trust, Ending ending) const;

  bool hasNoTears() const { return part_.tears.empty(); }
  bool isWarm() const;
  bool isSeeded() const { return precipitable() > 0 && whyEmpty_.empty(); }
  bool isUnseeded() const { return !isSeeded(); }
  bool mayStartAnew() const { return isSeeded() && !boundToBranch_; }
  bool hasFallBacks() const { return mayStartAnew() && task_.settings.method == SolverMethod::newton; }
  bool hasCoarserGrid() const { return hasFallBacks() && task_.onGrid && grid_.refine() > 1; }
  bool hasOneGrid() const { return mayStartAnew() && !hasCoarserGrid(); }
  bool isAtFold() const { return fedAtFold_.has_value(); }

  Ending byOnePass();
  Ending fromWarm();
  Ending fromCoarse();
  Ending fromCold();
  Ending byWeaning();
  Ending roundFold();
  Ending fromHeavySeed();
  Ending byUndampedSteps();
  Ending afterPlainPasses();
  Ending withoutSeed();

  Loop makeLoop(const std::function<std::shared_ptr<const Unit>(std::size_t)>& model) const;
  double precipitable() const { return loop_.growsSolids() ? loop_.feed().liquor.dissolvedGibbsite() : 0; }
  bool selfSeeded() const { return precipitable() > 0 && loop_.feed().gibbsiteFlow() == 0; }
  IterationGoal goalOf(double tolerance) const;
  Ending iterate(Loop& loop, const Matrix& start, const NewtonPlan& plan, double tolerance,
                 std::shared_ptr<const LoopMemory>& memory);
  Ending finish(const Matrix& start, const NewtonPlan& plan);
  Matrix charge(Loop& loop, const Seed& seed);
  Ending onCoarseGrid(int refine);
  std::vector<double> trickleOf(double flow) const;

  const NetworkTask& task_;
  const Part& part_;
  NetworkState& state_;
  const SizeGrid& grid_;
  Loop loop_;
  std::list<Loop> coarse_;  // kept, since the last pass may have been by one of them
  PassCounter passes_;
  std::string_view route_;
  std::shared_ptr<const LoopMemory> memory_;
  std::optional<UnitFailure> failure_;
  std::optional<Finding> trap_;
  std::string whyEmpty_;
  bool boundToBranch_ = false;
  std::optional<double> fedAtFold_;  // t/h of seed, below which weaning found no steady state nearby
};

}  // namespace gibbsflow
