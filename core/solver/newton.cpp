#include <algorithm>
#include <cmath>

#include "core/numerics/vector_kernels.hpp"
#include "core/solver/iteration.hpp"
#include "core/solver/measures.hpp"

namespace gibbsflow {
namespace {

/// Newton's method on the tears. Near the answer it keeps one linearisation and improves it by Broyden's updates.
/// Far from it, steps are damped until they stay within a reach that grows while the linearisation proves good.
class NewtonIteration {
 public:
  NewtonIteration(Loop& loop, PassCounter& passes, const IterationGoal& goal, const NewtonPlan& plan,
                  std::shared_ptr<const LoopMemory>& memory)
      : loop_(loop), passes_(passes), goal_(goal), plan_(plan), memory_(memory), reach_(plan.firstReach) {}

  Ending run() {
    const int lastPass = passes_.count() + plan_.patience;
    passes_.pass(loop_);
    while (passes_.count() < lastPass) {
      if (const std::optional<Ending> fate = fateOf(loop_, goal_)) return *fate;
      const Point here{loop_.guess(), loop_.residual(), ChangeNorm(loop_)};
      if (meetsGoal(loop_, goal_, INFINITY, here.norm.size(here.residual))) return Ending::converged;
      Progress progress = memory_ ? stepWithOldSlope(here) : Progress::none;
      if (progress == Progress::none) progress = stepWithNewSlope(here);
      if (progress == Progress::converged) return Ending::converged;
      if (progress == Progress::none) break;
    }
    return Ending::stalled;
  }

 private:
  struct Point {
    Matrix guess;
    Matrix residual;
    ChangeNorm norm;
  };
  enum class Progress { none, stepped, converged };

  void move(const Point& from, const Matrix& step) {
    Matrix guess = from.guess;
    for (std::size_t i = 0; i < guess.entries().size(); ++i) {
      // What a step takes almost to zero is most likely zero, and the next pass refills it if not.
      const double moved = guess.entries()[i] + step.entries()[i];
      guess.entries()[i] = std::abs(moved) < 1e-7 * guess.entries()[i] ? 0 : moved;
    }
    loop_.setGuess(guess);
    passes_.pass(loop_);
  }

  /// Broyden's good update, in the form that needs only the earlier steps (Deuflhard's recursion).
  Progress stepWithOldSlope(const Point& here) {
    constexpr double slowest = 0.3;
    Matrix step = memory_->slope.solve(memory_->factors, leastDamping, here.residual);
    for (std::size_t i = 1; i < steps_.size(); ++i) {
      const double share =
          here.norm.innerProduct(step, steps_[i - 1]) / here.norm.innerProduct(steps_[i - 1], steps_[i - 1]);
      addScaled(step.entries(), share, steps_[i].entries());
    }
    if (!steps_.empty()) {
      const Matrix& last = steps_.back();
      const double contraction = here.norm.size(step) / here.norm.size(last);
      if (!(contraction < slowest)) return Progress::none;
      scale(step.entries(),
            1 / (1 - std::min(0.5, here.norm.innerProduct(step, last) / here.norm.innerProduct(last, last))));
      if (meetsGoal(loop_, goal_, 2 * here.norm.size(step), INFINITY)) return Progress::converged;
    }
    if (!(travel(here.guess, step, loop_.grid()) <= std::min(reach_, plan_.firstReach))) return Progress::none;
    move(here, step);
    steps_.push_back(std::move(step));
    return Progress::stepped;
  }

  bool allowed(const Point& here, const BlockLu& factors, const Matrix& step) const {
    // With a negative determinant, the step leads towards a state that the plant runs away from: the empty one.
    const bool repelling = factors.sign() < 0 && loop_.growsSolids();
    const double distance = travel(here.guess, step, loop_.grid());
    return factors.sign() != 0 && !repelling && distance <= reach_ && std::isfinite(distance);
  }

  Progress stepWithNewSlope(const Point& here) {
    constexpr double shortestReach = 0.01;
    constexpr double mostDamping = 1e4;
    Linearisation slope(loop_);
    memory_.reset();
    steps_.clear();
    BlockLu factors = slope.factor(leastDamping);
    const Matrix newtonStep = slope.solve(factors, leastDamping, here.residual);
    const auto remember = [&] {
      memory_ = std::make_shared<LoopMemory>(LoopMemory{loop_.signature(), std::move(slope), std::move(factors)});
    };
    if (meetsGoal(loop_, goal_, here.norm.size(newtonStep), INFINITY)) {
      remember();
      return Progress::converged;
    }

    Matrix step = newtonStep;
    double damping = leastDamping;
    double length = 1;
    while (true) {
      if (plan_.followFlow) {
        while (!allowed(here, factors, step)) {
          damping = damping == leastDamping ? std::max(damping_ / 9, 1e-9) : 3 * damping;
          if (damping > mostDamping) return Progress::none;
          factors = slope.factor(damping);
          step = slope.solve(factors, damping, here.residual);
        }
      } else {
        for (; !(travel(here.guess, step, loop_.grid()) <= reach_); length /= 2) {
          if (length < 1e-6) return Progress::none;
          scale(step.entries(), 0.5);
        }
      }
      const double distance = travel(here.guess, step, loop_.grid());
      move(here, step);

      // What the linearisation did not foresee, as a share of the step.
      Matrix surprise = loop_.residual();
      addScaled(surprise.entries(), -damping, step.entries());
      addScaled(surprise.entries(), length - 1, here.residual.entries());
      const ChangeNorm norm(loop_);
      const double miss = norm.size(slope.solve(factors, damping, surprise)) / norm.size(step);
      if (miss < 1.5 || (distance <= shortestReach && std::isfinite(miss))) {
        if (miss < 0.4) reach_ = std::max(reach_, std::min(2 * distance, plan_.longestReach));
        if (miss > 0.8) reach_ = std::max(std::min(reach_, distance), shortestReach);
        break;
      }
      if (distance <= shortestReach) return Progress::none;
      reach_ = std::min(distance, 2.0) / 2;
    }
    if (damping > leastDamping) {
      damping_ = damping;
    } else if (length == 1) {
      remember();
      steps_.push_back(step);
    }
    return Progress::stepped;
  }

  Loop& loop_;
  PassCounter& passes_;
  const IterationGoal& goal_;
  const NewtonPlan& plan_;
  std::shared_ptr<const LoopMemory>& memory_;
  double reach_;
  double damping_ = 0.3;       // the last that was needed
  std::vector<Matrix> steps_;  // taken with the present slope
};

}  // namespace

Ending iterateNewton(Loop& loop, PassCounter& passes, const IterationGoal& goal, const NewtonPlan& plan,
                     std::shared_ptr<const LoopMemory>& memory) {
  return NewtonIteration(loop, passes, goal, plan, memory).run();
}

}  // namespace gibbsflow
