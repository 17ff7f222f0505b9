#include "core/studies/least_squares.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

namespace gibbsflow {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using Spectrum = Eigen::SelfAdjointEigenSolver<MatrixXd>;

/// JᵀJ and Jᵀr for the scaled misses r, with each column of J brought to length 1 so that units do not matter.
struct NormalEquations {
  MatrixXd curvature;
  VectorXd gradient;
  VectorXd lengths;  ///< that the columns had; 0 for one that is left out

  NormalEquations(const Matrix& slopes, std::span<const double> results, std::span<const Goal> goals) {
    const auto size = static_cast<Index>(slopes.columns());
    curvature.setZero(size, size);
    gradient.setZero(size);
    for (std::size_t i = 0; i < goals.size(); ++i) {
      const VectorXd row = VectorXd::Map(slopes.row(i).data(), size) / goals[i].scale;
      curvature += row * row.transpose();
      gradient += row * ((results[i] - goals[i].value) / goals[i].scale);
    }
    lengths = curvature.diagonal().cwiseSqrt();
    for (Index j = 0; j < size; ++j) scaleColumn(j, lengths[j] > 0 ? 1 / lengths[j] : 0);
  }

  void scaleColumn(Index j, double factor) {
    curvature.row(j) *= factor;
    curvature.col(j) *= factor;
    gradient[j] *= factor;
    if (factor == 0) lengths[j] = 0;
  }
};

/// The damped Gauss–Newton step. A parameter that would cross a bound stops there, and the others are solved again.
Point dampedStep(NormalEquations equations, const Point& from, double damping) {
  Point to = from;
  const auto size = static_cast<Index>(from.size());
  for (Index j = 0; j < size; ++j) {
    const double downhill = -equations.gradient[j];
    if ((from[j] <= 0 && downhill < 0) || (from[j] >= 1 && downhill > 0)) equations.scaleColumn(j, 0);
  }
  while (true) {
    const Spectrum spectrum(equations.curvature);
    const VectorXd along = spectrum.eigenvectors().transpose() * equations.gradient;
    const VectorXd step =
        -spectrum.eigenvectors() * (along.array() / (spectrum.eigenvalues().array().abs() + damping)).matrix();
    Index firstOut = -1;
    double shortest = 1;
    for (Index j = 0; j < size; ++j) {
      if (equations.lengths[j] == 0) continue;
      const double move = step[j] / equations.lengths[j];
      to[j] = std::clamp(from[j] + move, 0.0, 1.0);
      if (to[j] != from[j] + move && (to[j] - from[j]) / move < shortest) {
        shortest = (to[j] - from[j]) / move;
        firstOut = j;
      }
    }
    if (firstOut < 0) return to;
    equations.gradient += equations.curvature.col(firstOut) * (shortest * step[firstOut]);
    equations.scaleColumn(firstOut, 0);
  }
}

bool isNegligible(const Search& search, const Point& from, const Point& to) {
  for (std::size_t j = 0; j < from.size(); ++j) {
    if (std::abs(to[j] - from[j]) > search.noise() * search.naturalStep(from, j)) return false;
  }
  return true;
}

}  // namespace

double sumOfSquares(std::span<const double> results, std::span<const Goal> goals) {
  double sum = 0;
  for (std::size_t i = 0; i < goals.size(); ++i) sum += std::pow((results[i] - goals[i].value) / goals[i].scale, 2);
  return sum;
}

Descent minimiseSquares(Search& search, Point start, std::span<const Goal> goals) {
  constexpr int mostSteps = 200;
  constexpr double mostDamping = 1e8;
  double noiseFloor = 0;
  for (const Goal& goal : goals) noiseFloor += std::pow(search.noise() * goal.value / goal.scale, 2);

  Descent best{start, sumOfSquares(search.at(start).values, goals)};
  double damping = 1e-3;
  for (int step = 0; step < mostSteps && !best.settled; ++step) {
    const NormalEquations equations(search.slopes(best.point), search.at(best.point).values, goals);
    best.settled = true;
    for (; damping < mostDamping; damping *= 8) {
      const Point trial = dampedStep(equations, best.point, damping);
      if (damping <= 1 && isNegligible(search, best.point, trial)) break;
      const Response& response = search.at(trial);
      const double sum = response.exists() ? sumOfSquares(response.values, goals) : HUGE_VAL;
      if (sum < best.sumOfSquares) {
        best = {trial, sum, sum <= noiseFloor || sum > (1 - 1e-9) * best.sumOfSquares};
        damping = std::max(damping / 20, 1e-10);
        break;
      }
      if (sum - best.sumOfSquares <= std::sqrt(noiseFloor * sum)) break;  // no worse than the noise can make it
    }
  }
  return best;
}

Uncertainty estimateUncertainty(Search& search, const Point& best, std::span<const Goal> goals) {
  const std::vector<double>& results = search.at(best).values;
  const NormalEquations equations(search.slopes(best, Search::Differences::central), results, goals);
  const Spectrum spectrum(equations.curvature);
  const auto size = static_cast<Index>(best.size());

  // Central differences are good to noise^(2/3), and a direction within a hundred times that cannot be told from flat.
  const double flat = std::min(std::pow(100 * std::pow(search.noise(), 2.0 / 3), 2), 1e-4);
  MatrixXd inverse = MatrixXd::Zero(size, size);
  VectorXd flatShare = VectorXd::Zero(size);
  std::size_t rank = 0;
  for (Index k = 0; k < size; ++k) {
    const VectorXd direction = spectrum.eigenvectors().col(k);
    if (spectrum.eigenvalues()[k] > flat) {
      inverse += direction * direction.transpose() / spectrum.eigenvalues()[k];
      ++rank;
    } else {
      flatShare += direction.cwiseAbs2();
    }
  }

  Uncertainty found{.degreesOfFreedom = goals.size() - rank, .correlations = Matrix(best.size(), best.size())};
  found.standardErrors.resize(best.size());
  const auto freedom = static_cast<double>(found.degreesOfFreedom);
  if (freedom > 0) found.coverageFactor = quantile(boost::math::students_t(freedom), 0.975);
  const auto determined = [&](Index j) { return flatShare[j] < 1e-4; };
  for (Index j = 0; j < size; ++j) {
    if (!determined(j)) {
      (equations.lengths[j] == 0 ? found.withoutEffect : found.interchangeable).push_back(j);
      continue;
    }
    for (Index k = 0; k < size; ++k) {
      if (determined(k)) found.correlations(j, k) = inverse(j, k) / std::sqrt(inverse(j, j) * inverse(k, k));
    }
    if (freedom == 0) continue;
    const double inPosition = std::sqrt(sumOfSquares(results, goals) / freedom * inverse(j, j)) / equations.lengths[j];
    found.standardErrors[j] = inPosition * search.adjustments()[j].stretch(best[j]);
  }
  return found;
}

double chanceOfMisfit(double sumOfSquares, std::size_t degreesOfFreedom) {
  return cdf(complement(boost::math::chi_squared(static_cast<double>(degreesOfFreedom)), sumOfSquares));
}

}  // namespace gibbsflow
