#include "species/liquor_laws.hpp"

#include <cmath>
#include <random>

#include "species/molar_mass.hpp"
#include "species/solubility.hpp"
#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

const LiquorLaws pitzer{.solubility = {SolubilityModel::pitzer}};
const LiquorLaws byLaliberte{.density = {DensityModel::laliberte}};

double saturationBy(const LiquorLaws& laws, const Assay& assay, double temperature) {
  return LiquorProperties(liquorFromAssay(assay, laws), laws).saturation(temperature);
}

/// With the alumina that it holds at saturation.
Assay saturated(Assay assay, double temperature) {
  assay.alumina = saturation(assay, temperature);
  return assay;
}

}  // namespace

TEST_CASE("Pitzer's aluminate share is that of the published coefficients") {
  const double temperatures[]{25, 50, 70, 100};
  const std::pair<double, std::array<double, 4>> rows[]{{0.1, {0.0690, 0.1322, 0.2123, 0.3862}},
                                                        {1, {0.0691, 0.1376, 0.2263, 0.4153}},
                                                        {5, {0.1019, 0.2051, 0.3305, 0.5455}}};
  for (const auto& [m, shares] : rows) {
    for (std::size_t i = 0; i < shares.size(); ++i)
      CHECK(std::abs(pitzerAluminateShare({m, m, m}, temperatures[i]) - shares[i]) <= 5e-5);
  }
}

TEST_CASE("other salts count through the sodium and the ionic strength") {
  Liquor liquor;
  liquor[Component::water] = 2000;
  liquor[Component::hydroxide] = 2 * molarMass(Component::hydroxide);
  liquor[Component::aluminate] = 4 * molarMass(Component::aluminate);
  liquor[Component::carbonate] = molarMass(Component::carbonate);
  liquor[Component::chloride] = molarMass(Component::chloride);
  const Molalities molalities = molalitiesOf(liquor);
  CHECK(molalities.caustic == within(1e-12, 3));
  CHECK(molalities.sodium == within(1e-12, 3 + 1 + 0.5));
  CHECK(molalities.ionicStrength == within(1e-12, 3 + 1.5 + 0.5));
}

TEST_CASE("the default solubility is Pitzer's in weak liquor, Rosenberg and Healy's in strong, and smooth between") {
  for (const double caustic : {1.0, 10.0, 50.0, 90.0}) {
    CHECK(saturation({.caustic = caustic}, 70) == within(1e-12, saturationBy(pitzer, {.caustic = caustic}, 70)));
    CHECK(saturation({.caustic = caustic}, 70) / caustic == within(0.12, 0.21));
  }
  CHECK(rosenbergHealySaturation({.caustic = 10}, 70) / 10 == within(0.06, 0.008));
  CHECK(saturationBy({}, {.caustic = 110.001}, 70) ==
        within(1e-12, rosenbergHealySaturation({.caustic = 110.001}, 70)));
  const auto at = [](double caustic) { return saturationBy({}, {.caustic = caustic, .carbonate = 12}, 70); };
  for (double caustic = 80; caustic < 120; caustic += 0.1) {
    CHECK(at(caustic + 0.1) > at(caustic));
    CHECK(std::abs(at(caustic + 0.1) - 2 * at(caustic) + at(caustic - 0.1)) < 1e-3);  // no kink
  }
}

TEST_CASE("the two solubility laws differ as the theory page says") {
  for (const double caustic : {110.0, 150.0, 200.0, 250.0}) {
    const Assay pure = saturated({.caustic = caustic}, 70);
    CHECK(std::abs(saturationBy(pitzer, pure, 70) / pure.alumina - 1) < 0.07);
  }
  const Assay plant{.alumina = 0.52 * 240, .caustic = 240, .carbonate = 240 * (1 / 0.88 - 1)};
  CHECK(saturationBy(pitzer, plant, 70) / saturation(plant, 70) == within(0.005, 1.12));
}

TEST_CASE("Laliberté's density and viscosity are the published ones, and water's for water") {
  Liquor liquor;
  liquor[Component::hydroxide] = 4;
  liquor[Component::aluminate] = 28;
  liquor[Component::carbonate] = 2.5;
  liquor[Component::water] = 65.5;
  CHECK(LiquorProperties(liquor, byLaliberte).density(70) == within(1e-6, 1.257645));
  CHECK(LiquorProperties(liquor).viscosity(70) == within(3e-6, 2.34074));
  CHECK(LiquorProperties(liquor, byLaliberte).kinematicViscosity(70) == within(3e-6, 2.34074e-3 / 1257.645));

  // Oxalate and organics count as carbonate.
  liquor[Component::carbonate] = 1;
  liquor[Component::oxalate] = 0.5;
  liquor[Component::organics] = 1;
  CHECK(LiquorProperties(liquor).viscosity(70) == within(3e-6, 2.34074));

  const LiquorProperties water(liquorFromAssay({}), byLaliberte);
  CHECK(water.density(25) == within(1e-5, 0.99705));
  CHECK(water.viscosity(20) == within(2e-3, 1.002));
}

TEST_CASE("the two density laws agree for Bayer liquors") {
  for (const double caustic : {100.0, 200.0, 300.0}) {
    for (const double ratio : {0.35, 0.7}) {
      const Liquor liquor = liquorFromAssay({ratio * caustic, caustic, 0.14 * caustic});
      for (const double temperature : {25.0, 60.0, 85.0})
        CHECK(LiquorProperties(liquor).density(temperature) ==
              within(0.02, LiquorProperties(liquor, byLaliberte).density(temperature)));
    }
  }
}

TEST_CASE("the components' molar masses are the sums of their atoms'") {
  for (const Compound& compound : liquorCompounds)  // the brackets keep it from being looked up
    CHECK(molarMassOf("(" + std::string(compound.formula) + ")") == within(3e-5, compound.molarMass));
  CHECK(molarMassOf("(Al(OH)3)") == within(3e-5, gibbsite.molarMass));
  CHECK(molarMassOf("(Al2O3)") == within(3e-5, aluminaMolarMass));
}

TEST_CASE("under every density law and factor, a liquor made from an assay has that assay") {
  LiquorLaws formula{.density = {DensityModel::formula, 0.99}};
  formula.density.formula.value = [](const LiquorProperties& liquor, double temperature) {
    return 1.01 + 8e-4 * liquor.assay().soda() + 5e-4 * liquor.assay().alumina - 5e-4 * temperature;
  };
  std::mt19937 random(2);
  std::uniform_real_distribution<double> unit(0, 1);
  for (const LiquorLaws& laws : {byLaliberte, LiquorLaws{.density = {.factor = 1.02}}, formula}) {
    for (int trial = 0; trial < 50; ++trial) {
      const double caustic = 1 + 350 * unit(random);
      const Assay given{0.8 * caustic * unit(random), caustic, 50 * unit(random)};
      const LiquorProperties made(liquorFromAssay(given, laws), laws);
      CHECK(made.standardVolume() == within(1e-11, 1));
      CHECK(made.assay().caustic == within(1e-11, given.caustic));
      CHECK(made.assay().alumina == within(1e-11, given.alumina));
    }
  }
  CHECK(liquorFromAssay({100, 200}, formula).mass() == within(1e-11, 0.99 * (1.01 + 0.16 + 0.05 - 0.0125)));
}
