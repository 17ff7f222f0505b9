#pragma once

#include <array>

#include "core/base/numerics/matrix.hpp"

namespace gibbsflow {

/// A square matrix that stores each row only between its first and last column, and its LU factors in the same place.
/// A tank's Jacobian is a narrow band but for the cells that agglomerate, and needs no pivoting.
class ProfileMatrix {
 public:
  struct Extent {
    std::size_t first;
    std::size_t last;  ///< may not fall from one row to the next
  };

  explicit ProfileMatrix(std::span<const Extent> extents);

  /// Indexed by column, within the row's extent.
  double* row(std::size_t index) { return entries_.data() + origins_[index]; }
  const double* row(std::size_t index) const { return entries_.data() + origins_[index]; }

  void clear();
  void addToDiagonal(double value);
  /// target −= matrix · values, before it is factored.
  void subtractProduct(std::span<const double> values, std::span<double> target) const;
  /// Returns the sign of the determinant, or 0 if a pivot vanishes.
  int factor();

  void solve(std::span<double> column) const;
  using Columns = std::array<double, 4>;
  void solve(std::span<Columns> rows) const;
  /// For the rows of `columns` from `firstRow` on.
  void solve(Matrix& columns, std::size_t firstRow) const;

 private:
  std::span<const Extent> extents_;
  std::vector<std::size_t> origins_;
  std::vector<double> entries_;  // once factored, the diagonal holds the pivots' inverses
};

}  // namespace gibbsflow
