#include "units/population/profile_matrix.hpp"

#include <algorithm>
#include <cmath>

#include "core/numerics/vector_kernels.hpp"

namespace gibbsflow {

ProfileMatrix::ProfileMatrix(std::span<const Extent> extents) : extents_(extents), origins_(extents.size()) {
  std::size_t size = 0;
  for (std::size_t i = 0; i < extents.size(); ++i) {
    origins_[i] = size - extents[i].first;
    size += extents[i].last - extents[i].first + 1;
  }
  entries_.resize(size);
}

void ProfileMatrix::setDiagonal(double value) {
  std::fill(entries_.begin(), entries_.end(), 0);
  for (std::size_t i = 0; i < extents_.size(); ++i) row(i)[i] = value;
}

GIBBSFLOW_VECTORISED int ProfileMatrix::factor() {
  int sign = 1;
  for (std::size_t i = 0; i < extents_.size(); ++i) {
    double* own = row(i);
    std::size_t k = extents_[i].first;
    // Four pivot rows at a time where they end together, which they do in the dense corner.
    for (; k + 4 <= i && extents_[k].last == extents_[k + 3].last; k += 4) {
      const double* p = row(k);
      const double* q = row(k + 1);
      const double* r = row(k + 2);
      const double* s = row(k + 3);
      const double a = own[k] *= p[k];
      const double b = own[k + 1] = (own[k + 1] - a * p[k + 1]) * q[k + 1];
      const double c = own[k + 2] = (own[k + 2] - a * p[k + 2] - b * q[k + 2]) * r[k + 2];
      const double d = own[k + 3] = (own[k + 3] - a * p[k + 3] - b * q[k + 3] - c * r[k + 3]) * s[k + 3];
      const std::size_t end = extents_[k].last + 1;
#pragma omp simd
      for (std::size_t j = k + 4; j < end; ++j) own[j] -= a * p[j] + b * q[j] + c * r[j] + d * s[j];
    }
    for (; k < i; ++k) {
      const double* pivot = row(k);
      const double multiple = own[k] *= pivot[k];
      for (std::size_t j = k + 1; j <= extents_[k].last; ++j) own[j] -= multiple * pivot[j];
    }
    if (own[i] == 0 || !std::isfinite(own[i])) return 0;
    if (own[i] < 0) sign = -sign;
    own[i] = 1 / own[i];
  }
  return sign;
}

GIBBSFLOW_VECTORISED void ProfileMatrix::solve(std::span<Columns> rows) const {
  const auto eliminate = [&rows](const double* weights, std::size_t target, std::size_t first, std::size_t end,
                                 double factor) {
    Columns sum = rows[target];
    for (std::size_t k = first; k < end; ++k) {
      for (std::size_t c = 0; c < sum.size(); ++c) sum[c] -= weights[k] * rows[k][c];
    }
    for (std::size_t c = 0; c < sum.size(); ++c) rows[target][c] = factor * sum[c];
  };
  for (std::size_t i = 0; i < rows.size(); ++i) eliminate(row(i), i, extents_[i].first, i, 1);
  for (std::size_t i = rows.size(); i-- > 0;) eliminate(row(i), i, i + 1, extents_[i].last + 1, row(i)[i]);
}

void ProfileMatrix::solve(Matrix& columns, std::size_t firstRow) const {
  for (std::size_t i = 0; i < extents_.size(); ++i) {
    const std::size_t first = extents_[i].first;
    addRows(columns.row(firstRow + i), {row(i) + first, i - first}, columns, firstRow + first, -1);
  }
  for (std::size_t i = extents_.size(); i-- > 0;) {
    addRows(columns.row(firstRow + i), {row(i) + i + 1, extents_[i].last - i}, columns, firstRow + i + 1, -1);
    scale(columns.row(firstRow + i), row(i)[i]);
  }
}

}  // namespace gibbsflow
