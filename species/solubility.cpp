#include "species/solubility.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace gibbsflow {

// A* = 0.96197 C / (1 + γ(I) / exp(−ΔG/RT)), with I the ionic strength.
double rosenbergHealySaturation(const Assay& assay, double temperature) {
  using enum Component;
  const double ionic = 0.01887 * assay.caustic + 0.9346 * assay.chloride * perMole(chloride) +
                       2.0526 * assay.carbonate * perMole(carbonate) + 2.1714 * assay.sulphate * perMole(sulphate) +
                       1.6734 * 0.01887 * assay.toc;
  if (ionic <= 0) return 0;
  const double root = std::sqrt(ionic);
  const double log10Activity = -9.2082 * root / (1 + root) + 0.8743 * ionic - 0.2149 * ionic * root;
  const double exponent = std::numbers::ln10 * log10Activity + 30960 / (gasConstant * (temperature + zeroCelsius));
  return 0.96197 * assay.caustic / (1 + std::exp(exponent));
}

Molalities molalitiesOf(const Liquor& liquor) {
  constexpr double leastWaterShare = 0.05;  // keeps the solver's wilder guesses finite
  const double water = std::max(liquor[Component::water], leastWaterShare * liquor.mass());
  Molalities molalities;
  if (!(water > 0)) return molalities;
  for (std::size_t c = 0; c < componentCount; ++c) {
    const double molality = 1000 * liquor.flows[c] / liquorCompounds[c].molarMass / water;
    const double charge = liquorCompounds[c].atoms[sodiumElement];  // of the anion
    molalities.sodium += charge * molality;
    molalities.ionicStrength += charge * (1 + charge) / 2 * molality;
    const auto component = static_cast<Component>(c);
    if (component == Component::hydroxide || component == Component::aluminate) molalities.caustic += molality;
  }
  return molalities;
}

// ln K = ln(x/(1 − x)) + M (2 Δβ0 + 2 Δβ1 g(2√I) + M ΔC) + m (1 − 2x)(2θ + M ψ),  g(y) = 2 (1 − (1 + y) e^−y)/y²
// The coefficients are those of PHREEQC's pitzer.dat and Concrete_PZ.dat.
double pitzerAluminateShare(const Molalities& molalities, double temperature) {
  const double kelvin = temperature + zeroCelsius;
  const double d = temperature - 25;
  const double logK = std::numbers::ln10 * (-7.234 + 0.01068 * kelvin) + 1.1829 * std::log(kelvin);
  const double beta0 = -0.1153 + 4.8e-4 * d;
  const double beta1 = 0.208 - 2.464e-3 * d;
  const double third = 0.0029 + 3.34e-5 * d;
  const double theta = 0.0718 - 7.29e-4 * d;
  const double psi = -0.0048 + 1e-4 * d;

  constexpr double seriesBelow = 1e-4;
  const double sodium = molalities.sodium;
  const double y = 2 * std::sqrt(std::max(molalities.ionicStrength, 0.0));
  const double g = y < seriesBelow ? 1 - 2 * y / 3 : 2 * (-std::expm1(-y) - y * std::exp(-y)) / (y * y);
  const double unmixed = logK - sodium * (2 * beta0 + 2 * beta1 * g + sodium * third);
  // With u = ln(x/(1 − x)): u − mixing · tanh(u/2) = unmixed. Within the law's range, mixing is below 0.8;
  // held below 2, the root is the only one.
  const double mixing = std::clamp(molalities.caustic * (2 * theta + sodium * psi), -1.9, 1.9);
  double u = unmixed;
  for (int iteration = 0; iteration < 50; ++iteration) {
    const double tanh = std::tanh(u / 2);
    const double step = (u - mixing * tanh - unmixed) / (1 - mixing * (1 - tanh * tanh) / 2);
    u -= std::clamp(step, -1.0, 1.0);
    constexpr double lastStep = 1e-9;  // its square is below rounding
    if (std::abs(step) < lastStep) break;
  }
  return 1 / (1 + std::exp(-u));
}

}  // namespace gibbsflow
