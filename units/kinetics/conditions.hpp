#pragma once

#include <cmath>
#include <functional>

#include "species/liquor.hpp"

namespace gibbsflow {

/// The state of a slurry, as rate laws see it.
struct Conditions {
  Conditions() = default;
  /// Flows are per hour: t of solids, particles, and m² of their surface as spheres.
  Conditions(const Liquor& liquor, double celsius, double solids, double count, double surface,
             const LiquorLaws& laws = defaultLiquorLaws());

  double kelvin() const { return temperature + zeroCelsius; }

  double temperature = 25;  ///< °C
  Assay assay;
  double saturation = 0;       ///< A*, g/L
  double supersaturation = 0;  ///< σ = max(A − A*, 0)/C
  double headroom = 0;         ///< about the t/h of gibbsite that would bring the liquor to A*; negative below it
  double slurryFlow = 0;       ///< m³/h
  double solidsVolumeFraction = 0;
  double countPerVolume = 0;      ///< particles per m³ of slurry
  double surfacePerVolume = 0;    ///< m² per m³ of slurry
  double kinematicViscosity = 0;  ///< of the liquor, m²/s; only where a law needs it
};

using RateLaw = std::function<double(const Conditions&)>;

/// x^n, quickly for the orders that are usual.
inline double raised(double x, double n) {
  if (n == 1) return x;
  if (n == 2) return x * x;
  return n == 4 ? x * x * x * x : std::pow(x, n);
}

}  // namespace gibbsflow
