#include "core/lattice/statistics.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace gibbsflow::lattice {
namespace {

double plainMean(std::span<const double> samples) {
  return std::accumulate(samples.begin(), samples.end(), 0.0) / static_cast<double>(samples.size());
}

}  // namespace

Estimate meanOf(std::span<const double> samples) {
  constexpr std::size_t batches = 10;
  constexpr double strongestCorrelation = 0.8;  // ten batches can show no more
  const double mean = plainMean(samples);
  if (samples.size() < batches) return {mean, NAN};
  std::array<double, batches> offsets{};
  for (std::size_t i = 0; i < batches; ++i) {
    const std::size_t begin = i * samples.size() / batches;
    offsets[i] = plainMean(samples.subspan(begin, (i + 1) * samples.size() / batches - begin)) - mean;
  }
  const double squares = std::inner_product(offsets.begin(), offsets.end(), offsets.begin(), 0.0);
  if (squares == 0) return {mean, 0};
  const double lagged = std::inner_product(offsets.begin() + 1, offsets.end(), offsets.begin(), 0.0);
  const double correlation = std::clamp(lagged / squares, 0.0, strongestCorrelation);
  return {mean, std::sqrt(squares / (batches * (batches - 1)) * (1 + correlation) / (1 - correlation))};
}

}  // namespace gibbsflow::lattice
