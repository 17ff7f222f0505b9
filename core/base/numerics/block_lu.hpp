#pragma once

#include <map>

#include "core/base/numerics/dense.hpp"

namespace gibbsflow {

/// Factors of a sparse matrix of dense square blocks, eliminated in their given order.
/// Time and memory grow with the number of blocks, and not with its square, for a chain of recycles.
class BlockLu {
 public:
  using BlockRow = std::map<std::size_t, Matrix>;  ///< by block column; the diagonal block must be there

  explicit BlockLu(std::vector<BlockRow> rows);

  int sign() const;
  /// Replaces a right-hand side, given block by block, with the solution.
  void solve(std::vector<Matrix>& blocks) const;

 private:
  std::vector<BlockRow> rows_;  // L left of the diagonal; right of it U, already divided by the diagonal
  std::vector<DenseLu> diagonals_;
};

}  // namespace gibbsflow
