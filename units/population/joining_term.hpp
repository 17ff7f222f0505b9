#pragma once

#include "units/population/cutoff.hpp"
#include "units/population/profile_matrix.hpp"

namespace gibbsflow {

/// Agglomeration. Each event keeps the mass and lowers the count by one; past the last cell only the mass is kept.
///
/// Kumar and Ramkrishna's fixed pivots share a new particle between the two cells around its volume. That widens the
/// distribution, most of all where large particles take up tiny ones. So the excess in the second moment is taken back
/// out, with small negative shares for the next cell on either side, which fade as that cell runs empty.
/// On a geometric grid, the shares depend only on how many cells the partners are apart.
class JoiningTerm {
 public:
  JoiningTerm() = default;
  /// `kernel` is symmetric, and covers the first cells, which are those that take part.
  JoiningTerm(const SizeGrid& grid, Matrix kernel, double cutoff);

  std::size_t joiningCells() const { return kernel_.rows(); }
  /// One past the last cell that the change of every cell depends on. Each also depends on the two above itself.
  std::size_t influentialCells() const { return kernel_.empty() ? 0 : std::min(joiningCells() + 1, cellCount_); }
  /// One past the last cell that changes.
  std::size_t reachedCells() const;
  double kernel(std::size_t i, std::size_t j) const;

  /// The change of each count when cells i and j join at kernel · N_i · N_j, and the share of each that is lost.
  void evaluate(std::span<const double> counts, std::span<double> change, std::span<double> lossRates) const;
  /// Writes `factor` · ∂change/∂counts into a matrix of zeros.
  void fillJacobian(std::span<const double> counts, double factor, ProfileMatrix& matrix) const;

 private:
  /// The pairs whose new particle lands between the cell `step` above the larger partner's and the next.
  struct Landing {
    std::size_t step = 0;
    std::size_t nearest = 0;  // the range of distances between the partners
    std::size_t end = 0;
  };
  struct Sums;
  struct Narrowed;
  /// Moves particles into one of a landing's two cells from both its neighbours, r from the lower for each one from the
  /// upper, with r the ratio of two cells' masses. That keeps the count and the mass.
  struct Narrowing {
    std::ptrdiff_t cell = 0;      // these two are counted from the larger partner's
    std::ptrdiff_t donor = 0;     // the neighbour that gets nothing from the same events, and so may run empty
    double reach = 0;             // how many joining particles one in the donor can serve
    std::vector<double> weights;  // by the larger partner's cell

    Narrowed at(std::size_t larger, double joining, std::span<const double> counts) const;
  };

  Sums sumPartners(std::span<const double> counts) const;
  std::array<Narrowing, 2> narrowingsOf(const Landing& landing) const;
  void followCutCells(std::span<const double> counts, ProfileMatrix& matrix) const;

  Cutoff cutoff_;
  Matrix kernel_;      // with half its diagonal, since a cell's pairs with itself would count twice
  Matrix byDistance_;  // the same, by the partners' distance and the smaller one's cell
  std::vector<Landing> landings_;
  std::vector<std::array<Narrowing, 2>> narrowings_;  // by landing
  // These two are by falling distance, so that they run with the smaller partner's cell.
  std::vector<double> upperShares_;
  std::vector<double> excesses_;
  std::size_t cellCount_ = 0;
  std::vector<double> massRatios_;  // of cells this many apart
};

}  // namespace gibbsflow
