#include "core/base/numerics/block_lu.hpp"

#include "core/base/stop.hpp"

namespace gibbsflow {

BlockLu::BlockLu(std::vector<BlockRow> rows) : rows_(std::move(rows)) {
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    stopIfAsked();
    BlockRow& row = rows_[i];
    for (auto left = row.begin(); left->first < i; ++left) {
      const BlockRow& pivotRow = rows_[left->first];
      for (auto right = pivotRow.upper_bound(left->first); right != pivotRow.end(); ++right) {
        const std::size_t size = right->second.rows();
        addProduct(row.try_emplace(right->first, size, size).first->second, -1, left->second, right->second);
      }
    }
    diagonals_.emplace_back(std::move(row.extract(i).mapped()));
    for (auto right = row.upper_bound(i); right != row.end(); ++right) diagonals_.back().solve(right->second);
  }
}

int BlockLu::sign() const {
  int product = 1;
  for (const DenseLu& diagonal : diagonals_) product *= diagonal.sign();
  return product;
}

void BlockLu::solve(std::vector<Matrix>& blocks) const {
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    for (auto left = rows_[i].begin(); left != rows_[i].lower_bound(i); ++left)
      addProduct(blocks[i], -1, left->second, blocks[left->first]);
    diagonals_[i].solve(blocks[i]);
  }
  for (std::size_t i = rows_.size(); i-- > 0;) {
    for (auto right = rows_[i].upper_bound(i); right != rows_[i].end(); ++right)
      addProduct(blocks[i], -1, right->second, blocks[right->first]);
  }
}

}  // namespace gibbsflow
