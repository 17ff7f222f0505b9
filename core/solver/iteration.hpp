#pragma once

#include <functional>
#include <stop_token>

#include "core/model/flowsheet/solver_settings.hpp"
#include "core/solver/linearisation.hpp"
#include "core/solver/measures.hpp"

// The methods that converge a loop. Each leaves the loop as it is after a pass.
namespace gibbsflow {

/// Thrown out of a pass when the solve is cancelled or has used all its passes.
struct Interruption {
  SolveStatus status;
};

struct IterationGoal {
  double tolerance = 1e-9;   ///< on the estimated error of the tears; the balance must close ten times better
  double washoutSolids = 0;  ///< t/h of torn solids under which a self-seeded loop has lost its seed
};

enum class Ending { converged, washedOut, buildsUp, stalled };

/// Makes a loop's passes, counts and reports them, and remembers what they showed.
class PassCounter {
 public:
  PassCounter(int limit, std::stop_token stop, std::function<void(const PassRecord&)> progress)
      : limit_(limit), stop_(std::move(stop)), progress_(std::move(progress)) {}

  void pass(Loop& loop, const Matrix& guess);
  void quickPass(Loop& loop, const Matrix& guess);
  int count() const { return count_; }
  /// The loop that made the last pass.
  const Loop& latest() const { return *latest_; }

  /// Washout or build-up, if the loop has come to either.
  std::optional<Ending> fateOf(const Loop& loop, const IterationGoal& goal);
  /// The largest build-up that any pass has shown.
  const std::optional<BuildUp>& buildUp() const { return buildUp_; }

 private:
  void make(void (Loop::*run)(), Loop& loop, const Matrix& guess);

  int limit_;
  std::stop_token stop_;
  std::function<void(const PassRecord&)> progress_;
  int count_ = 0;
  const Loop* latest_ = nullptr;
  std::optional<BuildUp> buildUp_;
};

struct NewtonPlan {
  double firstReach = 1;     ///< the `travel` allowed to the first step
  double longestReach = 2;   ///< and to any step
  int patience = 100;        ///< passes
  double minorShare = 1e-2;  ///< for `travel`
  /// Whether to move as the plant would. Otherwise Newton's direction is kept however short the step, which also
  /// finds a state that the plant circles widely without ever settling.
  bool followFlow = true;
};

/// `memory` may bring the slope from an earlier solve, and takes away the last one made here.
Ending iterateNewton(Loop& loop, const Matrix& start, PassCounter& passes, const IterationGoal& goal,
                     const NewtonPlan& plan, std::shared_ptr<const LoopMemory>& memory);

Ending iterateSubstitution(Loop& loop, Matrix guess, PassCounter& passes, const IterationGoal& goal, bool wegstein);

/// From a loop that is steady with this trickle, follows its steady states until `leastShare` of the trickle is left,
/// also round folds, where the trickle has to rise again for a while.
Ending followFallingTrickle(Loop& loop, std::span<const double> trickle, double leastShare, PassCounter& passes,
                            const IterationGoal& goal);

/// The damping that stands for none. It keeps a loop with no way out from being singular.
inline constexpr double leastDamping = 1e-12;

/// Whether a loop with this estimated error is done.
bool meetsGoal(const Loop& loop, const IterationGoal& goal, double error, double residual);

}  // namespace gibbsflow
