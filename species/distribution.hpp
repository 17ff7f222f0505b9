#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "species/size_grid.hpp"

namespace gibbsflow {

/// The cumulative mass curve of a distribution: a rising cubic in log size through the cells' edges.
class PassingCurve {
 public:
  /// `cells` holds the mass in each cell of `grid`, in any unit.
  PassingCurve(const SizeGrid& grid, std::span<const double> cells);

  /// The share of the mass, 0 to 1, that is finer than `size`. Undefined without solids.
  std::optional<double> passing(double size) const;
  /// The size that this share of the mass is finer than.
  std::optional<double> percentile(double share) const;

 private:
  double inCell(std::size_t cell, double position) const;

  double min_;
  double cellsPerDoubling_;
  std::vector<double> cumulative_;  // at each edge; empty without solids
  std::vector<double> slopes_;      // per cell width
};

/// With more than this share of its solids in the last cell, a stream has outgrown the grid.
inline constexpr double tolerableTopShare = 1e-3;

/// A distribution cut into a grid's cells. The end cells also hold what lies beyond the grid.
struct CellShares {
  std::vector<double> shares;  ///< of the mass; they add up to 1
  double below = 0;            ///< the share that was under the grid
  double above = 0;
};

/// `passing` gives the share of the mass finer than a size in µm.
CellShares cutIntoCells(const SizeGrid& grid, const std::function<double(double)>& passing);

/// The same distribution, with the same mass, on another grid.
std::vector<double> regrid(const SizeGrid& from, std::span<const double> cells, const SizeGrid& to);

/// Particles per hour in cells that hold t/h.
double particleCount(const SizeGrid& grid, std::span<const double> cells);

/// m²/h of spheres in cells that hold t/h.
double surfaceArea(const SizeGrid& grid, std::span<const double> cells);

}  // namespace gibbsflow
