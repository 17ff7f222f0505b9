#pragma once

#include "core/base/numerics/matrix.hpp"

namespace gibbsflow {

/// target += factor · a · b. Zeros in `a` cost next to nothing.
void addProduct(Matrix& target, double factor, const Matrix& a, const Matrix& b);

/// LU factors with row pivoting. Zeros cost next to nothing, which is why this is not Eigen's: a block that
/// stands for classifiers is diagonal in size, and one that stands for tanks is nearly triangular.
class DenseLu {
 public:
  DenseLu() = default;
  explicit DenseLu(Matrix matrix);

  /// Of the determinant: 1, −1, or 0 if the matrix is singular.
  int sign() const { return sign_; }
  /// Replaces each column by the solution for it.
  void solve(Matrix& columns) const;

 private:
  Matrix factors_;
  std::vector<std::size_t> pivots_;
  int sign_ = 1;
};

}  // namespace gibbsflow
