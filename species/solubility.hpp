#pragma once

#include "species/liquor.hpp"

// The solubility of gibbsite. A* is in g/L as Al2O3, and temperatures are in °C.
namespace gibbsflow {

/// Rosenberg and Healy's fit to strong liquors. It collapses in weak ones.
double rosenbergHealySaturation(const Assay& assay, double temperature);

/// Moles per kg of water.
struct Molalities {
  double caustic = 0;  ///< m: hydroxide and aluminate
  double sodium = 0;   ///< M
  double ionicStrength = 0;
};
Molalities molalitiesOf(const Liquor& liquor);

/// The aluminate's share x of m at saturation, by Wesolowski's (1992) Pitzer treatment. A* = 0.962 x C.
double pitzerAluminateShare(const Molalities& molalities, double temperature);

/// The default law is Pitzer's below the first caustic concentration, and Rosenberg and Healy's above the second.
inline constexpr double weakCaustic = 90;
inline constexpr double strongCaustic = 110;

}  // namespace gibbsflow
