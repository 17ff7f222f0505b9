#pragma once

#include <functional>
#include <optional>
#include <vector>

namespace gibbsflow {

/// A few equations in as many unknowns, both scaled to about 1. Equation i is the one that unknown i is there for.
struct BoundedProblem {
  using Vector = std::vector<double>;

  std::function<std::optional<Vector>(const Vector&)> residuals;  ///< nothing where they do not exist
  Vector low;
  Vector high;
  double tolerance = 1e-10;
  double noise = 1e-9;  ///< residuals this small are accepted if no step lowers them
  double differenceStep = 1e-6;
};

struct BoundedRoot {
  enum class Status {
    found,
    atLimit,  ///< every equation holds but for those whose unknown is held at an end of its range
    stuck,
  };
  Status status = Status::stuck;
  std::vector<double> point;
  std::vector<double> residuals;
  std::vector<bool> held;
};

/// Newton's method with Broyden's updates and backtracking. `residuals` are those at `start`.
BoundedRoot findBoundedRoot(const BoundedProblem& problem, std::vector<double> start, std::vector<double> residuals);

}  // namespace gibbsflow
