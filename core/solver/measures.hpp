#pragma once

#include "core/solver/loop.hpp"

// How large a change of the torn streams is, and what a loop's state says about its fate.
namespace gibbsflow {

/// Weighs each entry of the tears by what it means to its stream, as the loop stands: a liquor component by its
/// own flow, and a cell by its share of the mass plus its share of the particles.
class ChangeNorm {
 public:
  explicit ChangeNorm(const Loop& loop);

  /// The largest relative change of any tear.
  double size(const Matrix& change) const;
  double innerProduct(const Matrix& a, const Matrix& b) const;

 private:
  Matrix weights_;
};

/// The natural logarithm of the largest factor by which a step changes a tear's mass, surface, count or liquor.
/// Infinite if it takes one of them below zero. Changes under `minorShare` of the feed or the largest tear hardly
/// count.
double travel(const Loop& loop, const Matrix& from, const Matrix& step, double minorShare);

/// The worst relative imbalance of an element over the loop, which is what the tears gained in the last pass.
double imbalance(const Loop& loop);

/// The most solids that any tear produced in the last pass, t/h.
double tornSolids(const Loop& loop);

/// The first of the coarsest cells that make up this share of the mass.
std::size_t firstOfCoarsest(std::span<const double> cells, double share);

/// Beyond this ratio of recycle to discharge, rounding alone would spoil the balance.
inline constexpr double mostRecycled = 3e7;

struct Finding {
  std::string stream;
  std::string text;
};

struct BuildUp {
  Finding finding;
  double passesOfSupply = 0;  ///< how much the loop holds
  bool certain = false;       ///< so little leaves that no steady state could be computed
};

/// If the loop holds far more of something than it is supplied with, and is still gaining it: where and what.
std::optional<BuildUp> findBuildUp(const Loop& loop);

/// The tear that moved most in the last pass, and what in it.
Finding findMovement(const Loop& loop);

}  // namespace gibbsflow
