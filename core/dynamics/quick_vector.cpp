#include "core/dynamics/quick_vector.hpp"

#include <nvector/nvector_serial.h>

#include <algorithm>
#include <cmath>
#include <new>

#include "core/base/numerics/vector_kernels.hpp"

namespace gibbsflow {

std::span<double> entriesOf(N_Vector vector) {
  return {NV_DATA_S(vector), static_cast<std::size_t>(NV_LENGTH_S(vector))};
}

namespace {

/// z may be x or y.
template <typename Operation>
[[gnu::always_inline]] inline void combine(N_Vector x, N_Vector y, N_Vector z, Operation operation) {
  const double* left = entriesOf(x).data();
  const double* right = entriesOf(y).data();
  double* result = entriesOf(z).data();
  const std::size_t count = entriesOf(z).size();
#pragma omp simd
  for (std::size_t i = 0; i < count; ++i) result[i] = operation(left[i], right[i]);
}

GIBBSFLOW_VECTORISED void linearSum(double a, N_Vector x, double b, N_Vector y, N_Vector z) {
  combine(x, y, z, [=](double p, double q) { return a * p + b * q; });
}

GIBBSFLOW_VECTORISED void scaled(double a, N_Vector x, N_Vector z) {
  combine(x, x, z, [=](double p, double /*same*/) { return a * p; });
}

GIBBSFLOW_VECTORISED void product(N_Vector x, N_Vector y, N_Vector z) {
  combine(x, y, z, [](double p, double q) { return p * q; });
}

GIBBSFLOW_VECTORISED void quotient(N_Vector x, N_Vector y, N_Vector z) {
  combine(x, y, z, [](double p, double q) { return p / q; });
}

GIBBSFLOW_VECTORISED double weightedNorm(N_Vector x, N_Vector w) {
  const double* values = entriesOf(x).data();
  const double* weights = entriesOf(w).data();
  const std::size_t count = entriesOf(x).size();
  double total = 0;
#pragma omp simd reduction(+ : total)
  for (std::size_t i = 0; i < count; ++i) total += (values[i] * weights[i]) * (values[i] * weights[i]);
  return std::sqrt(total / static_cast<double>(count));
}

}  // namespace

N_Vector newQuickVector(std::size_t size, SUNContext context) {
  N_Vector vector = N_VNew_Serial(static_cast<sunindextype>(size), context);
  if (vector == nullptr) throw std::bad_alloc();
  vector->ops->nvlinearsum = linearSum;
  vector->ops->nvscale = scaled;
  vector->ops->nvprod = product;
  vector->ops->nvdiv = quotient;
  vector->ops->nvwrmsnorm = weightedNorm;
  vector->ops->nvconst = [](double value, N_Vector z) { std::ranges::fill(entriesOf(z), value); };
  vector->ops->nvdotprod = [](N_Vector x, N_Vector y) { return dot(entriesOf(x), entriesOf(y)); };
  return vector;
}

}  // namespace gibbsflow
