#include "core/base/numerics/vector_kernels.hpp"

#include "core/base/numerics/lanes.hpp"

namespace gibbsflow {

GIBBSFLOW_VECTORISED void addScaled(std::span<double> target, double factor, std::span<const double> source) {
  double* out = target.data();
  const double* in = source.data();
  const std::size_t count = source.size();
#pragma omp simd
  for (std::size_t i = 0; i < count; ++i) out[i] += factor * in[i];
}

GIBBSFLOW_VECTORISED void scale(std::span<double> values, double factor) {
  double* out = values.data();
  const std::size_t count = values.size();
#pragma omp simd
  for (std::size_t i = 0; i < count; ++i) out[i] *= factor;
}

GIBBSFLOW_VECTORISED double sum(std::span<const double> values) {
  const double* x = values.data();
  return sumOf(
      values.size(), [x](std::size_t i, Lanes::Vector& total) { total += Lanes::at(x + i).values; },
      [x](std::size_t i) { return x[i]; });
}

GIBBSFLOW_VECTORISED double dot(std::span<const double> a, std::span<const double> b) {
  return inlineDot(a.data(), b.data(), a.size());
}

GIBBSFLOW_VECTORISED void addRows(std::span<double> target, std::span<const double> weights, const Matrix& matrix,
                                  std::size_t firstRow, double factor) {
  double* out = target.data();
  const std::size_t count = target.size();
  const std::size_t stride = matrix.columns();
  const double* in = matrix.entries().data() + firstRow * stride;
  std::size_t k = 0;
  // Four rows at a time, so that the target is loaded and stored a quarter as often.
  for (; k + 4 <= weights.size(); k += 4, in += 4 * stride) {
    const double a = factor * weights[k];
    const double b = factor * weights[k + 1];
    const double c = factor * weights[k + 2];
    const double d = factor * weights[k + 3];
    if (a == 0 && b == 0 && c == 0 && d == 0) continue;
#pragma omp simd
    for (std::size_t i = 0; i < count; ++i)
      out[i] += a * in[i] + b * in[stride + i] + c * in[2 * stride + i] + d * in[3 * stride + i];
  }
  for (; k < weights.size(); ++k, in += stride) {
    const double a = factor * weights[k];
    if (a == 0) continue;
#pragma omp simd
    for (std::size_t i = 0; i < count; ++i) out[i] += a * in[i];
  }
}

}  // namespace gibbsflow
