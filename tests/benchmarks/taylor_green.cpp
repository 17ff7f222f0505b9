// The Taylor–Green vortex at Re 1600 on 120³ cells, against the High-Order CFD Workshop's 512³ spectral run.
#include <fmt/core.h>

#include <cmath>

#include "tests/support/vortex.hpp"

int main() {
  constexpr double referencePeak = 0.012858;
  constexpr double referenceTime = 8.97;
  const auto course = gibbsflow::testing::taylorGreenVortex(120, 10);
  double peak = 0;
  double time = 0;
  for (std::size_t i = 1; i + 1 < course.size(); ++i) {
    const double decay = (course[i - 1].energy - course[i + 1].energy) / (course[i + 1].time - course[i - 1].time);
    if (decay <= peak) continue;
    peak = decay;
    time = course[i].time;
  }
  fmt::print("The energy decays fastest at t = {:.2f}, at {:.5f}: {:+.1f} % from the reference, {} at t = {}.\n", time,
             peak, 100 * (peak / referencePeak - 1), referencePeak, referenceTime);
  return std::abs(peak / referencePeak - 1) < 0.1 ? 0 : 1;
}
