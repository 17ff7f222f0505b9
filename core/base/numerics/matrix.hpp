#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace gibbsflow {

/// A dense matrix, stored by rows.
class Matrix {
 public:
  Matrix() = default;
  Matrix(std::size_t rows, std::size_t columns) : rows_(rows), columns_(columns), entries_(rows * columns) {}

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }
  bool empty() const { return entries_.empty(); }
  double& operator()(std::size_t row, std::size_t column) { return entries_[row * columns_ + column]; }
  double operator()(std::size_t row, std::size_t column) const { return entries_[row * columns_ + column]; }
  std::span<double> row(std::size_t index) { return {entries_.data() + index * columns_, columns_}; }
  std::span<const double> row(std::size_t index) const { return {entries_.data() + index * columns_, columns_}; }
  std::span<double> entries() { return entries_; }
  std::span<const double> entries() const { return entries_; }

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<double> entries_;
};

}  // namespace gibbsflow
