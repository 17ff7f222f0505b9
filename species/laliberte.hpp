#pragma once

#include <span>

#include "species/liquor.hpp"

/// Laliberté's model of aqueous electrolytes (J. Chem. Eng. Data 54, 2009). Temperatures are in °C.
namespace gibbsflow::laliberte {

/// The measurements behind one solute's coefficients.
struct Fitted {
  double lowestTemperature;
  double highestTemperature;
  double highestFraction;
};

struct Solute {
  Component component;
  std::array<double, 5> density;
  Fitted densityRange;
  std::array<double, 6> viscosity;
  Fitted viscosityRange;
};

std::span<const Solute> solutes();

/// w. Oxalate and organics have no coefficients, and count as carbonate.
double massFraction(const Liquor& liquor, Component solute);
/// W, the sum of all w.
double solutesFraction(const Liquor& liquor);
/// Above this W, the aluminate's term of the viscosity runs away.
inline constexpr double mostSolutesWithAluminate = 0.45;

double density(const Liquor& liquor, double temperature);    ///< t/m³
double viscosity(const Liquor& liquor, double temperature);  ///< mPa·s

}  // namespace gibbsflow::laliberte
