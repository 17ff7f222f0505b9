#pragma once

#include <array>

#include "species/components.hpp"

namespace gibbsflow {

/// Mass flows of the liquor's components, t/h.
struct Liquor {
  std::array<double, componentCount> flows{};

  double& operator[](Component component) { return flows[static_cast<std::size_t>(component)]; }
  double operator[](Component component) const { return flows[static_cast<std::size_t>(component)]; }
  double mass() const;
  Liquor scaled(double factor) const;

  /// NaAl(OH)4 → Al(OH)3 + NaOH, for this many t/h of gibbsite.
  void precipitate(double gibbsiteFlow);
  /// The gibbsite that all of the aluminate would give, t/h.
  double dissolvedGibbsite() const;
};

/// A liquor as the laboratory reports it: grams per litre at 25 °C.
struct Assay {
  double alumina = 0;    ///< A: aluminate as Al2O3
  double caustic = 0;    ///< C: NaOH and aluminate as Na2CO3
  double carbonate = 0;  ///< Na2CO3
  double chloride = 0;   ///< NaCl
  double sulphate = 0;   ///< Na2SO4
  double oxalate = 0;    ///< Na2C2O4
  double toc = 0;        ///< carbon in oxalate and organics

  double soda() const { return caustic + carbonate; }
};

/// The A/C at which all the caustic is aluminate.
inline constexpr double highestAluminaRatio = aluminaMolarMass / molarMass(Component::carbonate);
inline constexpr double carbonPerOxalate = 2 * carbonMolarMass / molarMass(Component::oxalate);

struct LiquorLaws;
/// Those of a project that chooses none.
const LiquorLaws& defaultLiquorLaws();

/// The properties of one composition. An empty liquor has those of water. Temperatures are in °C.
class LiquorProperties {
 public:
  explicit LiquorProperties(const Liquor& liquor) : LiquorProperties(liquor, defaultLiquorLaws()) {}
  /// The laws must outlive it.
  LiquorProperties(const Liquor& liquor, const LiquorLaws& laws);

  double density(double temperature) const;  ///< t/m³
  double volume(double temperature) const { return mass_ / density(temperature); }
  double standardVolume() const { return standardVolume_; }  ///< m³/h at 25 °C
  double heatCapacity() const;                               ///< kJ/kg/K
  double saturation(double temperature) const;               ///< A*, g/L as Al2O3
  double viscosity(double temperature) const;                ///< mPa·s
  double kinematicViscosity(double temperature) const;       ///< m²/s
  const Assay& assay() const { return assay_; }
  const Liquor& liquor() const { return liquor_; }

 private:
  double mulloyDonaldsonDensity(double temperature) const;
  void assayAt(double standardDensity);
  void assayByFormula();

  Liquor liquor_;
  const LiquorLaws* laws_;
  double mass_ = 0;
  double sodium_ = 0;   // all sodium as weight % Na2CO3
  double alumina_ = 0;  // weight % Al2O3
  double fittedDensity_ = 0;
  double waterShare_ = 0;
  double standardVolume_ = 0;
  Assay assay_;
};

/// The temperature at which a litre is measured, °C.
inline constexpr double assayTemperature = 25;

/// The solubility A* of gibbsite by the default law, g/L as Al2O3.
double saturation(const Assay& assay, double temperature);

/// One m³/h, measured at 25 °C, of the liquor with this assay. Its water is negative if there is no such liquor.
Liquor liquorFromAssay(const Assay& assay, const LiquorLaws& laws = defaultLiquorLaws());

/// kJ/kg/K
double gibbsiteHeatCapacity(double temperature);

}  // namespace gibbsflow
