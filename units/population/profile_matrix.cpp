#include "units/population/profile_matrix.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/numerics/lanes.hpp"
#include "core/base/numerics/vector_kernels.hpp"

namespace gibbsflow {

ProfileMatrix::ProfileMatrix(std::span<const Extent> extents) : extents_(extents), origins_(extents.size()) {
  std::size_t size = 0;
  for (std::size_t i = 0; i < extents.size(); ++i) {
    origins_[i] = size - extents[i].first;
    size += extents[i].last - extents[i].first + 1;
  }
  entries_.resize(size);
}

void ProfileMatrix::clear() {
  std::fill(entries_.begin(), entries_.end(), 0.0);
}

void ProfileMatrix::addToDiagonal(double value) {
  for (std::size_t i = 0; i < extents_.size(); ++i) row(i)[i] += value;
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
      std::size_t j = k + 4;
      for (; j + 4 <= end; j += 4) {
        Lanes::at(own + j).values -= (a * Lanes::at(p + j).values + b * Lanes::at(q + j).values) +
                                     (c * Lanes::at(r + j).values + d * Lanes::at(s + j).values);
      }
      for (; j < end; ++j) own[j] -= a * p[j] + b * q[j] + c * r[j] + d * s[j];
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

namespace {

/// Most rows are of the narrow band, where a call would cost more than the sum.
[[gnu::always_inline]] inline double rowProduct(const double* entries, const double* values, std::size_t first,
                                                std::size_t end) {
  constexpr std::size_t narrow = 4;
  if (end - first > narrow) return inlineDot(entries + first, values + first, end - first);
  double total = 0;
  for (std::size_t k = first; k < end; ++k) total += entries[k] * values[k];
  return total;
}

}  // namespace

GIBBSFLOW_VECTORISED void ProfileMatrix::subtractProduct(std::span<const double> values,
                                                         std::span<double> target) const {
  for (std::size_t i = 0; i < extents_.size(); ++i)
    target[i] -= rowProduct(row(i), values.data(), extents_[i].first, extents_[i].last + 1);
}

GIBBSFLOW_VECTORISED void ProfileMatrix::solve(std::span<double> column) const {
  double* x = column.data();
  for (std::size_t i = 1; i < column.size(); ++i) x[i] -= rowProduct(row(i), x, extents_[i].first, i);
  for (std::size_t i = column.size(); i-- > 0;)
    x[i] = (x[i] - rowProduct(row(i), x, i + 1, extents_[i].last + 1)) * row(i)[i];
}

GIBBSFLOW_VECTORISED void ProfileMatrix::solve(std::span<Columns> rows) const {
  double* x = rows.front().data();
  const auto rowOf = [x](std::size_t index) -> Lanes& { return Lanes::at(x + 4 * index); };
  // In both sweeps the row that was finished last is used last, so that the others need not wait for it.
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const double* weights = row(i);
    Lanes::Vector a = rowOf(i).values;
    Lanes::Vector b{};
    std::size_t k = extents_[i].first;
    for (; k + 5 <= i; k += 4) {
      a -= weights[k] * rowOf(k).values + weights[k + 1] * rowOf(k + 1).values;
      b -= weights[k + 2] * rowOf(k + 2).values + weights[k + 3] * rowOf(k + 3).values;
    }
    for (a += b; k < i; ++k) a -= weights[k] * rowOf(k).values;
    rowOf(i).values = a;
  }
  for (std::size_t i = rows.size(); i-- > 0;) {
    const double* weights = row(i);
    Lanes::Vector a = rowOf(i).values;
    Lanes::Vector b{};
    std::size_t k = extents_[i].last;
    for (; k >= i + 5; k -= 4) {
      a -= weights[k] * rowOf(k).values + weights[k - 1] * rowOf(k - 1).values;
      b -= weights[k - 2] * rowOf(k - 2).values + weights[k - 3] * rowOf(k - 3).values;
    }
    for (a += b; k > i; --k) a -= weights[k] * rowOf(k).values;
    rowOf(i).values = a * weights[i];
  }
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
