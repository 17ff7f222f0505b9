#include "core/dynamics/rightmost.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <vector>

#include "core/base/numerics/vector_kernels.hpp"

namespace gibbsflow {
namespace {

using Vector = std::vector<double>;
using Complex = std::complex<double>;

/// Errors are relative to the eigenvalue, or to this share of the shift if that is more.
constexpr double nearZero = 0.02;

double lengthOf(std::span<const double> vector) {
  return std::sqrt(dot(vector, vector));
}

/// Solves (I − J/σ) x = b by generalised conjugate residuals, keeping its directions from one b to the next. What the
/// preconditioner leaves out is of low rank, and so is learnt only once.
class Inverse {
 public:
  explicit Inverse(const ShiftedProblem& problem) : problem_(problem) {}

  /// Returns false if it stalls.
  bool apply(Vector& vector) {
    constexpr std::size_t mostKept = 300;
    constexpr int mostSteps = 200;
    const double allowed = problem_.tolerance / 30 * lengthOf(vector);
    if (known_.size() > mostKept) known_.clear();
    Vector residual = vector;
    std::ranges::fill(vector, 0);
    const auto descend = [&](const Direction& direction) {
      const double length = dot(direction.image, residual);
      addScaled(vector, length, direction.step);
      addScaled(residual, -length, direction.image);
    };
    std::ranges::for_each(known_, descend);
    for (int step = 0; step < mostSteps && lengthOf(residual) > allowed && learn(residual); ++step)
      descend(known_.back());
    return lengthOf(residual) <= 100 * allowed;
  }

 private:
  struct Direction {
    Vector step;
    Vector image;  // the images are orthonormal
  };

  bool learn(const Vector& residual) {
    constexpr double leastNovelty = 1e-8;
    Direction next{residual};
    problem_.precondition(next.step);
    next.image = next.step;
    problem_.multiply(next.image);
    scale(next.image, -1 / problem_.shift);
    addScaled(next.image, 1, next.step);
    const double whole = lengthOf(next.image);
    for (const Direction& old : known_) {
      const double overlap = dot(old.image, next.image);
      addScaled(next.image, -overlap, old.image);
      addScaled(next.step, -overlap, old.step);
    }
    const double length = lengthOf(next.image);
    if (!(length > leastNovelty * whole)) return false;
    scale(next.image, 1 / length);
    scale(next.step, 1 / length);
    known_.push_back(std::move(next));
    return true;
  }

  const ShiftedProblem& problem_;
  std::vector<Direction> known_;
};

RightmostEstimate judge(const ShiftedProblem& problem, const Eigen::MatrixXd& hessenberg, Eigen::Index size) {
  constexpr double promising = 0.2;
  const Eigen::EigenSolver<Eigen::MatrixXd> small(hessenberg.topLeftCorner(size, size));
  if (small.info() != Eigen::Success) return {};
  const Eigen::MatrixXcd vectors = small.eigenvectors();
  RightmostEstimate verdict;
  for (Eigen::Index k = 0; k < size; ++k) {
    const Complex image = small.eigenvalues()[k];
    const Complex value = problem.shift * (1.0 - 1.0 / image);
    const double error = problem.shift * hessenberg(size, size - 1) * std::abs(vectors(size - 1, k)) / std::norm(image);
    if (value.imag() < 0 || std::abs(image) < 10 * problem.tolerance) continue;
    const auto keepIfRight = [&value](std::optional<Complex>& kept) {
      if (!kept || value.real() > kept->real()) kept = value;
    };
    if (error <= problem.tolerance * std::max(std::abs(value), nearZero * problem.shift))
      keepIfRight(verdict.converged);
    if (error < promising * std::abs(value - problem.shift)) keepIfRight(verdict.likeliest);
  }
  return verdict;
}

}  // namespace

RightmostEstimate rightmostEigenvalue(const ShiftedProblem& problem) {
  constexpr Eigen::Index mostSteps = 90;
  Eigen::Index nextLook = 10;
  std::optional<Complex> before;
  Inverse inverse(problem);
  std::vector<Vector> basis(1, Vector(problem.start.begin(), problem.start.end()));
  if (!inverse.apply(basis[0])) return {};
  scale(basis[0], 1 / lengthOf(basis[0]));
  Eigen::MatrixXd hessenberg = Eigen::MatrixXd::Zero(mostSteps + 1, mostSteps);
  for (Eigen::Index size = 1;; ++size) {
    Vector next = basis.back();
    if (!inverse.apply(next)) return {};
    for (int round = 0; round < 2; ++round) {
      for (Eigen::Index k = 0; k < size; ++k) {
        const double overlap = dot(basis[k], next);
        addScaled(next, -overlap, basis[k]);
        hessenberg(k, size - 1) += overlap;
      }
    }
    const double length = hessenberg(size, size - 1) = lengthOf(next);
    const bool last = size == mostSteps || !(length > problem.tolerance / 10);
    if (last || size == nextLook) {
      const RightmostEstimate verdict = judge(problem, hessenberg, size);
      // A small residual proves little where eigenvalues crowd together, so the estimate must also have stopped moving.
      const double allowed = std::sqrt(problem.tolerance) / 2;
      if (last ||
          (verdict.converged && verdict.converged == verdict.likeliest && before &&
           std::abs(*verdict.converged - *before) < allowed * std::max(std::abs(*before), nearZero * problem.shift)))
        return verdict;
      before = verdict.likeliest;
      nextLook += nextLook / 3;
    }
    scale(next, 1 / length);
    basis.push_back(std::move(next));
  }
}

std::optional<Complex> rightmostOfAll(std::size_t size, const std::function<void(std::span<double>)>& multiply) {
  const auto order = static_cast<Eigen::Index>(size);
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Identity(order, order);
  for (Eigen::Index column = 0; column < order; ++column) multiply({matrix.col(column).data(), size});
  const Eigen::EigenSolver<Eigen::MatrixXd> all(matrix, false);
  if (all.info() != Eigen::Success) return std::nullopt;
  Eigen::Index rightmost = 0;
  all.eigenvalues().real().maxCoeff(&rightmost);
  return all.eigenvalues()[rightmost];
}

}  // namespace gibbsflow
