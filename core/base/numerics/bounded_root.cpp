#include "core/base/numerics/bounded_root.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/numerics/dense.hpp"
#include "core/base/numerics/vector_kernels.hpp"

namespace gibbsflow {
namespace {

using Vector = BoundedProblem::Vector;

class Search {
 public:
  Search(const BoundedProblem& problem, Vector start, Vector residuals)
      : problem_(problem),
        n_(start.size()),
        at_{.point = std::move(start), .residuals = std::move(residuals), .held = std::vector<bool>(n_)} {}

  BoundedRoot run() {
    constexpr int mostSteps = 80;
    bool fresh = false;
    for (int iteration = 0; iteration < mostSteps && crawls_ < 3 && largest(at_.residuals, false) > problem_.tolerance;
         ++iteration) {
      if (slopes_.empty()) {
        differentiate();
        fresh = true;
      }
      const Vector step = newtonStep();
      const bool restHolds = largest(at_.residuals, true) <= problem_.tolerance;
      if (!restHolds && descend(step, fresh ? 8 : 2)) {
        fresh = false;
      } else if (fresh) {
        break;
      } else {
        slopes_ = {};
      }
    }
    const double accepted = std::max(problem_.noise, problem_.tolerance);
    if (largest(at_.residuals, true) <= accepted) at_.status = BoundedRoot::Status::atLimit;
    if (largest(at_.residuals, false) <= accepted) at_.status = BoundedRoot::Status::found;
    return at_;
  }

 private:
  double largest(const Vector& residuals, bool freeOnly) const {
    double size = 0;
    for (std::size_t i = 0; i < n_; ++i) size = std::max(size, freeOnly && at_.held[i] ? 0 : std::abs(residuals[i]));
    return size;
  }

  double merit(const Vector& residuals) const {
    double sum = 0;
    for (std::size_t i = 0; i < n_; ++i) sum += at_.held[i] ? 0 : residuals[i] * residuals[i];
    return sum;
  }

  void differentiate() {
    slopes_ = Matrix(n_, n_);
    for (std::size_t j = 0; j < n_; ++j) {
      for (const double step : {problem_.differenceStep, -problem_.differenceStep}) {
        Vector moved = at_.point;
        moved[j] += step;
        const auto residuals =
            moved[j] >= problem_.low[j] && moved[j] <= problem_.high[j] ? problem_.residuals(moved) : std::nullopt;
        if (!residuals) continue;
        for (std::size_t i = 0; i < n_; ++i) slopes_(i, j) = ((*residuals)[i] - at_.residuals[i]) / step;
        break;
      }
    }
  }

  /// An unknown that the step would push past its bound is held, and gives up its equation.
  Vector newtonStep() {
    at_.held.assign(n_, false);
    while (true) {
      Matrix system = slopes_;
      Matrix step(n_, 1);
      for (std::size_t i = 0; i < n_; ++i) {
        step(i, 0) = at_.held[i] ? 0 : -at_.residuals[i];
        for (std::size_t j = 0; at_.held[i] && j < n_; ++j) system(i, j) = i == j ? 1 : 0;
      }
      const DenseLu factors(system);
      if (factors.sign() == 0) return Vector(n_);
      factors.solve(step);
      std::size_t i = 0;
      const auto blocked = [&] {
        return step(i, 0) < 0 ? at_.point[i] <= problem_.low[i] : step(i, 0) > 0 && at_.point[i] >= problem_.high[i];
      };
      while (i < n_ && (at_.held[i] || !blocked())) ++i;
      if (i == n_) return {step.entries().begin(), step.entries().end()};
      at_.held[i] = true;
    }
  }

  bool descend(const Vector& step, int tries) {
    // The step keeps its direction, and stops at the first bound in its way.
    double length = 1;
    for (std::size_t i = 0; i < n_; ++i) {
      const double room = (step[i] < 0 ? problem_.low[i] : problem_.high[i]) - at_.point[i];
      if (step[i] != 0 && !at_.held[i]) length = std::min(length, room / step[i] * (1 + 1e-12));
    }
    length = std::min(length, reach_ / largest(step, false));
    for (int attempt = 0; attempt < tries; ++attempt, length /= 3) {
      Vector point(n_);
      for (std::size_t i = 0; i < n_; ++i)
        point[i] = std::clamp(at_.point[i] + length * step[i], problem_.low[i], problem_.high[i]);
      if (point == at_.point) return false;
      const std::optional<Vector> residuals = problem_.residuals(point);
      if (residuals && merit(*residuals) < merit(at_.residuals)) {
        // After a step that had to be shortened the next starts short, and a run of such steps that gain little is the
        // end.
        reach_ = (attempt > 0 ? 1 : 4) * length * largest(step, false);
        if (attempt == 0 && length == 1) reach_ = INFINITY;
        crawls_ += attempt > 0 && merit(*residuals) > 0.95 * merit(at_.residuals) ? 1 : 0;
        moveTo(point, *residuals);
        return true;
      }
      if (largest(at_.residuals, true) <= problem_.noise) return false;
    }
    return false;
  }

  void moveTo(const Vector& point, const Vector& residuals) {
    Vector taken = point;
    addScaled(taken, -1, at_.point);
    for (std::size_t i = 0; i < n_; ++i) {
      const double surprise = residuals[i] - at_.residuals[i] - dot(slopes_.row(i), taken);
      addScaled(slopes_.row(i), surprise / dot(taken, taken), taken);
    }
    if (n_ > 1 && merit(residuals) > 0.5 * merit(at_.residuals)) slopes_ = {};
    at_.point = point;
    at_.residuals = residuals;
  }

  const BoundedProblem& problem_;
  std::size_t n_;
  BoundedRoot at_;
  Matrix slopes_;
  double reach_ = INFINITY;
  int crawls_ = 0;
};

}  // namespace

BoundedRoot findBoundedRoot(const BoundedProblem& problem, std::vector<double> start, std::vector<double> residuals) {
  return Search(problem, std::move(start), std::move(residuals)).run();
}

}  // namespace gibbsflow
