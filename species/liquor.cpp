#include "species/liquor.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

namespace gibbsflow {
namespace {

using enum Component;

constexpr double referenceTemperature = 25;
constexpr double fittedWaterDensity = 0.982;
constexpr double fittedWaterHeatCapacity = 4.184 * 1.0275057;
constexpr double waterHeatCapacity = 4.184;
constexpr double diluteSodium = 5;

/// Tanaka and others (2001), t/m³.
double waterDensity(double t) {
  return 0.99997495 * (1 - (t - 3.983035) * (t - 3.983035) * (t + 301.797) / (522528.9 * (t + 69.34881)));
}

double thermalExpansion(double temperature) {
  const double rise = temperature - referenceTemperature;
  return 1 - 0.85 * (0.0005021858 * rise + 0.0000011881 * rise * rise);
}

/// The fits miss water by 2–3 %. This share of the miss is put back: all at Na = 0, smoothly none from 5 %.
double waterShare(double sodium) {
  if (sodium >= diluteSodium) return 0;
  const double x = sodium / diluteSodium;
  return 1 - x * x * (3 - 2 * x);
}

constexpr double perMole(Component component) {
  return 1 / molarMass(component);
}

}  // namespace

double Liquor::mass() const {
  return std::accumulate(flows.begin(), flows.end(), 0.0);
}

Liquor Liquor::scaled(double factor) const {
  Liquor part = *this;
  for (double& flow : part.flows) flow *= factor;
  return part;
}

void Liquor::precipitate(double gibbsiteFlow) {
  (*this)[aluminate] -= gibbsiteFlow * (molarMass(aluminate) / gibbsite.molarMass);
  (*this)[hydroxide] += gibbsiteFlow * (molarMass(hydroxide) / gibbsite.molarMass);
}

double Liquor::dissolvedGibbsite() const {
  return (*this)[aluminate] * (gibbsite.molarMass / molarMass(aluminate));
}

// Density and heat capacity are the Mulloy–Donaldson polynomials in Na and Al, both weight %.
LiquorProperties::LiquorProperties(const Liquor& liquor) : mass_(liquor.mass()) {
  const double aluminateMoles = liquor[aluminate] * perMole(aluminate);
  const double aluminaFlow = aluminateMoles * aluminaMolarMass / 2;
  if (mass_ > 0) {
    double sodiumMoles = 0;
    for (std::size_t c = 0; c < componentCount; ++c) {
      sodiumMoles += liquor.flows[c] * (liquorCompounds[c].atoms[sodiumElement] / liquorCompounds[c].molarMass);
    }
    sodium_ = 100 * sodiumMoles * molarMass(carbonate) / 2 / mass_;
    alumina_ = 100 * aluminaFlow / mass_;
  }
  const double na = sodium_;
  const double al = alumina_;
  fittedDensity_ = fittedWaterDensity + na * (0.01349855 + na * (-0.00024948 + na * 0.00000273)) +
                   al * (0.00208035 + al * (0.00004113 - al * 0.00000728)) + 0.00033367 * na * al;
  waterShare_ = waterShare(na);
  if (mass_ <= 0) return;

  standardVolume_ = volume(referenceTemperature);
  const double gramsPerLitre = 1000 / standardVolume_;
  assay_.alumina = aluminaFlow * gramsPerLitre;
  assay_.caustic = (liquor[hydroxide] * perMole(hydroxide) + aluminateMoles) * molarMass(carbonate) / 2 * gramsPerLitre;
  assay_.carbonate = liquor[carbonate] * gramsPerLitre;
  assay_.chloride = liquor[chloride] * gramsPerLitre;
  assay_.sulphate = liquor[sulphate] * gramsPerLitre;
  assay_.oxalate = liquor[oxalate] * gramsPerLitre;
  assay_.toc =
      assay_.oxalate * carbonPerOxalate + liquor[organics] * (5 * carbonMolarMass * perMole(organics)) * gramsPerLitre;
}

double LiquorProperties::density(double temperature) const {
  const double expansion = thermalExpansion(temperature);
  if (waterShare_ == 0) return fittedDensity_ * expansion;
  return fittedDensity_ * expansion + waterShare_ * (waterDensity(temperature) - fittedWaterDensity * expansion);
}

double LiquorProperties::heatCapacity() const {
  const double na = sodium_;
  const double al = alumina_;
  const double solutes = na * (-0.0201136 + na * (0.00108117 - na * 2.26062e-5)) +
                         al * (-0.00459773 + al * (-1.05326e-6 - al * 2.18836e-6));
  return fittedWaterHeatCapacity + 4.184 * solutes + waterShare_ * (waterHeatCapacity - fittedWaterHeatCapacity);
}

// Rosenberg–Healy: A* = 0.96197 C / (1 + γ(I) / exp(−ΔG/RT)), with I the ionic strength.
double saturation(const Assay& assay, double temperature) {
  const double ionic = 0.01887 * assay.caustic + 0.9346 * assay.chloride * perMole(chloride) +
                       2.0526 * assay.carbonate * perMole(carbonate) + 2.1714 * assay.sulphate * perMole(sulphate) +
                       1.6734 * 0.01887 * assay.toc;
  if (ionic <= 0) return 0;
  const double root = std::sqrt(ionic);
  const double log10Activity = -9.2082 * root / (1 + root) + 0.8743 * ionic - 0.2149 * ionic * root;
  const double exponent = std::numbers::ln10 * log10Activity + 30960 / (gasConstant * (temperature + zeroCelsius));
  return 0.96197 * assay.caustic / (1 + std::exp(exponent));
}

Liquor liquorFromAssay(const Assay& assay) {
  const double aluminateMoles = 2 * assay.alumina / aluminaMolarMass;
  Liquor liquor;
  liquor[aluminate] = aluminateMoles * molarMass(aluminate);
  liquor[hydroxide] = std::fmax(0, 2 * assay.caustic * perMole(carbonate) - aluminateMoles) * molarMass(hydroxide);
  liquor[carbonate] = assay.carbonate;
  liquor[chloride] = assay.chloride;
  liquor[sulphate] = assay.sulphate;
  liquor[oxalate] = assay.oxalate;
  liquor[organics] =
      std::fmax(0, assay.toc - assay.oxalate * carbonPerOxalate) * molarMass(organics) / (5 * carbonMolarMass);
  liquor = liquor.scaled(1e-3);

  // The density depends on weight per cents, which depend on the density. Substitution contracts by about 0.25.
  const double solutes = liquor.mass();
  liquor[water] = 1;
  for (int iteration = 0; iteration < 200 && liquor[water] > 0; ++iteration) {
    const double previous = liquor[water];
    liquor[water] = LiquorProperties(liquor).density(referenceTemperature) - solutes;
    if (std::abs(liquor[water] - previous) < 1e-15) return liquor;
  }
  liquor[water] = -1;
  return liquor;
}

double gibbsiteHeatCapacity(double temperature) {
  return (36.2 + 0.191 * (temperature + zeroCelsius)) / gibbsite.molarMass;
}

}  // namespace gibbsflow
