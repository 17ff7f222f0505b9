#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

// Smagorinsky's model: νe = (C Δ)² S, where the strain rate S = √(2 Sij Sij) is that of the resolved flow.
namespace gibbsflow::lattice {

inline constexpr double smagorinskyConstant = 0.1;

constexpr double eddyViscosity(double strain) {
  return smagorinskyConstant * smagorinskyConstant * strain;
}

/// νe S²: what the eddies smaller than a cell dissipate. The whole ε adds ν S².
constexpr double eddyDissipation(double strain) {
  return eddyViscosity(strain) * strain * strain;
}

/// Strain rates in bins about 1 % wide, which are the leading bits of a float. The dissipation and every rate that
/// follows from it depend on the strain alone, so each is a table over these bins.
struct StrainBins {
  static constexpr int droppedBits = 17;
  static constexpr int first = std::bit_cast<std::int32_t>(0x1p-28F) >> droppedBits;
  static constexpr int count = (std::bit_cast<std::int32_t>(4.0F) >> droppedBits) - first;

  static int of(float strain) {
    return std::clamp((std::bit_cast<std::int32_t>(strain) >> droppedBits) - first, 0, count - 1);
  }
  static double middle(int bin) {
    return std::bit_cast<float>(((bin + first) << droppedBits) + (1 << (droppedBits - 1)));
  }
};

}  // namespace gibbsflow::lattice
