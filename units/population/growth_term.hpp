#pragma once

#include "species/size_grid.hpp"
#include "units/population/profile_matrix.hpp"

namespace gibbsflow {

/// Growth as a flow of particles from each cell to the next, which keeps the count.
///
/// With q the surface in a cell, the surface at its upper edge is f = q φ, and the flow over that edge lays down mass
/// in proportion to f. With u and w the relative differences 2 (q₊ − q)/(q₊ + q) to the next and from the previous
/// cell, and h the cells' width in log volume,
///
///     φ = 1 + u/3 + w/6 + u w/12 + (u + w) h/24.
///
/// This agrees with the third-order upwind value, at peaks too; the last term is there because what flows is the
/// count, not the surface. Since φ lies between 0.2 and 2.5, an empty cell loses nothing and no cell turns negative;
/// and unlike a limiter it has no kinks for Newton's method to stumble on.
/// What would grow out of the last cell stays there as more particles.
class GrowthTerm {
 public:
  struct State {
    std::vector<double> surfaces;     ///< q
    std::vector<double> differences;  ///< u; entry i is between cells i − 1 and i
    std::vector<double> weights;      ///< 2/(q₊ + q), likewise
    std::vector<double> ratios;       ///< φ
    std::vector<double> change;       ///< of each count, when every edge lays down f tonnes
    double edgeSum = 0;               ///< Σ f
  };

  explicit GrowthTerm(const SizeGrid& grid);

  /// Particles pile up over an agglomeration cutoff, which the cells under it must not see: they take w for u.
  /// `position` is in cells from the first one's size.
  void stopLookingAhead(double position);

  /// `surface` is the sum of q.
  void evaluate(std::span<const double> counts, double surface, State& state) const;
  /// Adds `factor` · ∂change/∂counts, and gives ∂edgeSum/∂counts. Unless `exact`, φ is held, which is safer far off.
  void addJacobian(const State& state, double factor, bool exact, ProfileMatrix& matrix,
                   std::span<double> edgeSumSlope) const;
  /// The share of a cell that leaves it when every edge lays down f tonnes.
  double lossRate(const State& state, std::size_t cell) const {
    return state.ratios[cell] * areas_[cell] * perMassStep_[cell];
  }

 private:
  std::vector<double> areas_;
  std::vector<double> lookAhead_;    // from 1 for u to 0 for w
  double lean_;                      // h/24
  std::vector<double> perMassStep_;  // particles moved on per tonne laid down
};

}  // namespace gibbsflow
