#include "core/base/numerics/dense.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/numerics/vector_kernels.hpp"

namespace gibbsflow {
namespace {

/// row += factor · Σ weights[k] · (row first + k of `rows`)
void combine(std::span<double> row, double factor, std::span<const double> weights, const Matrix& rows,
             std::size_t first) {
  if (rows.columns() == 1) {
    row[0] += factor * dot(weights, rows.entries().subspan(first));
  } else {
    addRows(row, weights, rows, first, factor);
  }
}

}  // namespace

void addProduct(Matrix& target, double factor, const Matrix& a, const Matrix& b) {
  for (std::size_t row = 0; row < a.rows(); ++row) combine(target.row(row), factor, a.row(row), b, 0);
}

DenseLu::DenseLu(Matrix matrix) : factors_(std::move(matrix)) {
  Matrix& a = factors_;
  const std::size_t n = a.rows();
  for (std::size_t k = 0; k < n; ++k) {
    // The diagonal is kept unless it is much the smaller, since swaps spoil the pattern of zeros.
    std::size_t pivot = k;
    double best = 10 * std::abs(a(k, k));
    for (std::size_t row = k + 1; row < n; ++row) {
      if (std::abs(a(row, k)) <= best) continue;
      best = std::abs(a(row, k));
      pivot = row;
    }
    pivots_.push_back(pivot);
    if (pivot != k) std::swap_ranges(a.row(k).begin(), a.row(k).end(), a.row(pivot).begin());
    if ((pivot != k) != (a(k, k) < 0)) sign_ = -sign_;
    if (a(k, k) == 0 || !std::isfinite(a(k, k))) sign_ = 0;
    const double inverse = 1 / a(k, k);
    for (std::size_t row = k + 1; row < n; ++row) {
      if (a(row, k) == 0) continue;
      a(row, k) *= inverse;
      addScaled(a.row(row).subspan(k + 1), -a(row, k), a.row(k).subspan(k + 1));
    }
  }
}

void DenseLu::solve(Matrix& columns) const {
  const std::size_t n = factors_.rows();
  for (std::size_t k = 0; k < n; ++k) {
    if (pivots_[k] != k)
      std::swap_ranges(columns.row(k).begin(), columns.row(k).end(), columns.row(pivots_[k]).begin());
  }
  for (std::size_t row = 1; row < n; ++row) combine(columns.row(row), -1, factors_.row(row).first(row), columns, 0);
  for (std::size_t row = n; row-- > 0;) {
    combine(columns.row(row), -1, factors_.row(row).subspan(row + 1), columns, row + 1);
    scale(columns.row(row), 1 / factors_(row, row));
  }
}

}  // namespace gibbsflow
