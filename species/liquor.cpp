#include "species/liquor.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "species/laliberte.hpp"
#include "species/liquor_laws.hpp"
#include "species/solubility.hpp"

namespace gibbsflow {
namespace {

using enum Component;

constexpr double fittedWaterDensity = 0.982;
constexpr double fittedWaterHeatCapacity = 4.184 * 1.0275057;
constexpr double waterHeatCapacity = 4.184;
constexpr double diluteSodium = 5;

/// Tanaka and others (2001), t/m³.
double waterDensity(double t) {
  return 0.99997495 * (1 - (t - 3.983035) * (t - 3.983035) * (t + 301.797) / (522528.9 * (t + 69.34881)));
}

double thermalExpansion(double temperature) {
  const double rise = temperature - assayTemperature;
  return 1 - 0.85 * (0.0005021858 * rise + 0.0000011881 * rise * rise);
}

/// Rises from 0 at x = 0 to 1 at x = 1, with no slope at either.
double smoothStep(double x) {
  return x * x * (3 - 2 * x);
}

/// The fits miss water by 2–3 %. This share of the miss is put back: all at Na = 0, smoothly none from 5 %.
double waterShare(double sodium) {
  return sodium >= diluteSodium ? 0 : 1 - smoothStep(sodium / diluteSodium);
}

double dissolvedAlumina(const Liquor& liquor) {
  return liquor[aluminate] * perMole(aluminate) * aluminaMolarMass / 2;
}

template <typename Model>
std::optional<double> byFormula(const LiquorLaw<Model>& law, const LiquorProperties& liquor, double temperature) {
  return law.model == Model::formula ? law.formula.value(liquor, temperature) : std::nullopt;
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

const LiquorLaws& defaultLiquorLaws() {
  static const LiquorLaws defaults;
  return defaults;
}

// The default density and the heat capacity are the Mulloy–Donaldson polynomials in Na and Al, both weight %.
LiquorProperties::LiquorProperties(const Liquor& liquor, const LiquorLaws& laws)
    : liquor_(liquor), laws_(&laws), mass_(liquor.mass()) {
  if (mass_ > 0) {
    double sodiumMoles = 0;
    for (std::size_t c = 0; c < componentCount; ++c) {
      sodiumMoles += liquor.flows[c] * (liquorCompounds[c].atoms[sodiumElement] / liquorCompounds[c].molarMass);
    }
    sodium_ = 100 * sodiumMoles * molarMass(carbonate) / 2 / mass_;
    alumina_ = 100 * dissolvedAlumina(liquor) / mass_;
  }
  const double na = sodium_;
  const double al = alumina_;
  fittedDensity_ = fittedWaterDensity + na * (0.01349855 + na * (-0.00024948 + na * 0.00000273)) +
                   al * (0.00208035 + al * (0.00004113 - al * 0.00000728)) + 0.00033367 * na * al;
  waterShare_ = waterShare(na);
  if (mass_ <= 0) return;
  if (laws.density.model == DensityModel::formula) {
    assayByFormula();
  } else {
    assayAt(density(assayTemperature));
  }
}

void LiquorProperties::assayAt(double standardDensity) {
  const Liquor& liquor = liquor_;
  const double aluminateMoles = liquor[aluminate] * perMole(aluminate);
  standardVolume_ = mass_ / standardDensity;
  const double gramsPerLitre = 1000 / standardVolume_;
  assay_.alumina = dissolvedAlumina(liquor) * gramsPerLitre;
  assay_.caustic = (liquor[hydroxide] * perMole(hydroxide) + aluminateMoles) * molarMass(carbonate) / 2 * gramsPerLitre;
  assay_.carbonate = liquor[carbonate] * gramsPerLitre;
  assay_.chloride = liquor[chloride] * gramsPerLitre;
  assay_.sulphate = liquor[sulphate] * gramsPerLitre;
  assay_.oxalate = liquor[oxalate] * gramsPerLitre;
  assay_.toc =
      assay_.oxalate * carbonPerOxalate + liquor[organics] * (5 * carbonMolarMass * perMole(organics)) * gramsPerLitre;
}

// A formula gives the density from g/L, which depend on the density. Secant steps find where both agree.
void LiquorProperties::assayByFormula() {
  constexpr double lastStep = 1e-14;
  double trial = mulloyDonaldsonDensity(assayTemperature);
  double lastTrial = 0;
  double lastMiss = 0;
  for (int iteration = 0; iteration < 30; ++iteration) {
    assayAt(trial);
    const double miss = density(assayTemperature) - trial;
    const double step = iteration == 0 || miss == lastMiss ? miss : miss * (trial - lastTrial) / (lastMiss - miss);
    if (!(std::abs(step) > lastStep)) return assayAt(trial + miss);
    lastTrial = trial;
    lastMiss = miss;
    trial = std::clamp(trial + step, trial / 2, 2 * trial);
  }
}

double LiquorProperties::density(double temperature) const {
  const LiquorLaw<DensityModel>& law = laws_->density;
  if (const std::optional<double> own = byFormula(law, *this, temperature)) return law.factor * *own;
  return law.factor * (law.model == DensityModel::laliberte ? laliberte::density(liquor_, temperature)
                                                            : mulloyDonaldsonDensity(temperature));
}

double LiquorProperties::mulloyDonaldsonDensity(double temperature) const {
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

double LiquorProperties::saturation(double temperature) const {
  const LiquorLaw<SolubilityModel>& law = laws_->solubility;
  const double caustic = assay_.caustic;
  if (!(caustic > 0)) return 0;
  if (const std::optional<double> own = byFormula(law, *this, temperature)) return law.factor * *own;
  const bool pitzerAlone = law.model == SolubilityModel::pitzer || caustic <= weakCaustic;
  if (!pitzerAlone && caustic >= strongCaustic) return law.factor * rosenbergHealySaturation(assay_, temperature);
  const double pitzer = highestAluminaRatio * caustic * pitzerAluminateShare(molalitiesOf(liquor_), temperature);
  if (pitzerAlone) return law.factor * pitzer;
  return law.factor * std::lerp(pitzer, rosenbergHealySaturation(assay_, temperature),
                                smoothStep((caustic - weakCaustic) / (strongCaustic - weakCaustic)));
}

double LiquorProperties::viscosity(double temperature) const {
  const std::optional<double> own = byFormula(laws_->viscosity, *this, temperature);
  return laws_->viscosity.factor * (own ? *own : laliberte::viscosity(liquor_, temperature));
}

double LiquorProperties::kinematicViscosity(double temperature) const {
  return 1e-6 * viscosity(temperature) / density(temperature);
}

double saturation(const Assay& assay, double temperature) {
  if (assay.caustic >= strongCaustic) return rosenbergHealySaturation(assay, temperature);
  return LiquorProperties(liquorFromAssay(assay)).saturation(temperature);
}

Liquor liquorFromAssay(const Assay& assay, const LiquorLaws& laws) {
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
    liquor[water] = LiquorProperties(liquor, laws).density(assayTemperature) - solutes;
    // The later allowance is for a formula's own rounding.
    if (std::abs(liquor[water] - previous) < (iteration < 100 ? 1e-15 : 1e-12)) return liquor;
  }
  liquor[water] = -1;
  return liquor;
}

double gibbsiteHeatCapacity(double temperature) {
  return (36.2 + 0.191 * (temperature + zeroCelsius)) / gibbsite.molarMass;
}

}  // namespace gibbsflow
