#pragma once

#include <array>
#include <cmath>

#include "species/size_grid.hpp"

namespace gibbsflow {

/// Tells which of the particles in the two cells whose sizes lie around a cutoff are small enough to join.
///
/// Fast agglomeration empties the sizes just under a cutoff and piles up particles just over it. These cells hold some
/// of each, and letting a fixed share of them join would drain the pile, which is an error of first order in the cells'
/// width. But particles only move up, so the cells further down know nothing of the cutoff. Their counts are
/// continued to the two cells, and weighted so as to sum to the integral up to the cutoff. With the cutoff the share θ
/// of the way from the one size to the other, the weights are 1 − (1 − θ)²/2 and θ²/2.
class Cutoff {
 public:
  Cutoff() = default;
  /// There is no cutoff if `size` is above the grid.
  Cutoff(const SizeGrid& grid, double size);

  /// In cells from the first cell's size.
  double position() const { return position_; }
  /// One past the last cell that has particles which join.
  std::size_t joiningCells() const { return joiningCells_; }
  /// The first of the cells that join only in part.
  std::size_t firstCutCell() const { return joiningCells_ - std::min<std::size_t>(joiningCells_, cuts() ? 2 : 0); }
  double weight(std::size_t cell) const;

  /// The counts that join, for as many cells as `joining` has.
  void findJoining(std::span<const double> counts, std::span<double> joining) const;

  /// How the cut cells' joining counts follow the counts from `firstCell` on.
  struct Slopes {
    std::size_t firstCell = 0;
    std::vector<std::array<double, 2>> ofCutCells;
  };
  Slopes slopes(std::span<const double> counts) const;

 private:
  using Window = std::array<double, 5>;  // the two cut cells, with two below them and one above

  bool cuts() const { return std::isfinite(position_); }
  Window windowOf(std::span<const double> counts) const;
  std::array<double, 2> joiningIn(const Window& counts) const;

  double position_ = INFINITY;
  std::size_t joiningCells_ = 0;
  std::array<double, 2> weights_{};
};

}  // namespace gibbsflow
