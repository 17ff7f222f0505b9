#pragma once

#include "species/size_grid.hpp"
#include "units/population/profile_matrix.hpp"

namespace gibbsflow {

/// Agglomeration by Kumar and Ramkrishna's fixed pivots: a new particle is shared between the two cells around its
/// volume, so that each event keeps the mass and lowers the count by one. Past the last cell only the mass is kept.
/// On a geometric grid, where it lands relative to the larger partner depends only on how many cells they are apart.
///
/// A cutoff may run through the last cell that takes part. Fast agglomeration empties the sizes just below a cutoff and
/// fills those just above, so that cell's particles are not spread evenly: each side is taken to be as full as its
/// neighbour. With w of the cell's width below the cutoff, the share w N₋/(w N₋ + (1 − w) N₊) of its particles joins.
/// Taking w itself would let the whole cell drain, which is an error of first order in the cell's width.
class JoiningTerm {
 public:
  JoiningTerm() = default;
  /// `kernel` is symmetric, and covers the first cells, which are those that take part.
  JoiningTerm(const SizeGrid& grid, Matrix kernel, double cutoff);

  std::size_t joiningCells() const { return kernel_.rows(); }
  /// One past the last cell that the change depends on.
  std::size_t influentialCells() const { return joiningCells() + (cutShare_ < 1 ? 1 : 0); }
  /// One past the last cell that a new particle can land in.
  std::size_t reachedCells() const;
  double kernel(std::size_t i, std::size_t j) const;

  /// The change of each count when cells i and j join at kernel · N_i · N_j, and the share of each that is lost.
  void evaluate(std::span<const double> counts, std::span<double> change, std::span<double> lossRates) const;
  /// Writes `factor` · ∂change/∂counts into a matrix of zeros.
  void fillJacobian(std::span<const double> counts, double factor, ProfileMatrix& matrix) const;

 private:
  /// The particles that one event adds to the cell `step` above the larger partner's, or takes from its own.
  struct Landing {
    std::size_t step = 0;
    std::size_t nearest = 0;  // the range of distances between the partners that land here
    std::size_t farthest = 0;
    std::vector<double> gains;  // by falling distance, so that they run with the smaller partner's cell
  };
  struct Target {
    std::size_t cell;
    double scale;
    std::size_t first;  // the smaller partners
    std::size_t end;
    const double* gains;  // indexed by the smaller partner
  };
  Target targetOf(const Landing& landing, std::size_t larger) const;
  /// The counts that take part, and the slopes of the last one in the counts of its cell and that cell's neighbours.
  std::vector<double> joiningCounts(std::span<const double> counts, std::array<double, 3>& slopes) const;

  Matrix kernel_;  // with half its diagonal, since a cell's pairs with itself would count twice
  std::vector<Landing> landings_;
  std::size_t cellCount_ = 0;
  double cutShare_ = 1;             // w
  std::vector<double> massRatios_;  // of cells this many apart
};

}  // namespace gibbsflow
