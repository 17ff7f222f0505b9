#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace gibbsflow {

/// What a Bayer liquor is made of.
enum class Component { water, hydroxide, aluminate, carbonate, chloride, sulphate, oxalate, organics };
inline constexpr std::size_t componentCount = 8;

inline constexpr std::array<std::string_view, 7> elementNames{"H", "O", "Na", "Al", "C", "S", "Cl"};
inline constexpr std::size_t sodiumElement = 2;
using ElementAmounts = std::array<double, elementNames.size()>;

struct Compound {
  std::string_view formula;
  double molarMass;  ///< g/mol
  ElementAmounts atoms;
};

inline constexpr std::array<Compound, componentCount> liquorCompounds{{
    {"H2O", 18.015, {2, 1, 0, 0, 0, 0, 0}},
    {"NaOH", 39.997, {1, 1, 1, 0, 0, 0, 0}},
    {"NaAl(OH)4", 118.001, {4, 4, 1, 1, 0, 0, 0}},
    {"Na2CO3", 105.988, {0, 3, 2, 0, 1, 0, 0}},
    {"NaCl", 58.443, {0, 0, 1, 0, 0, 0, 1}},
    {"Na2SO4", 142.042, {0, 4, 2, 0, 0, 1, 0}},
    {"Na2C2O4", 133.999, {0, 4, 2, 0, 2, 0, 0}},
    {"Na2C5O7", 218.028, {0, 7, 2, 0, 5, 0, 0}},
}};

inline constexpr Compound gibbsite{"Al(OH)3", 78.004, {3, 3, 0, 1, 0, 0, 0}};
inline constexpr double gibbsiteDensity = 2.42;  ///< t/m³

inline constexpr double aluminaMolarMass = 101.961;
inline constexpr double sodiumOxideMolarMass = 61.979;
inline constexpr double carbonMolarMass = 12.011;
inline constexpr double aluminaPerGibbsite = aluminaMolarMass / (2 * gibbsite.molarMass);

inline constexpr double gasConstant = 8.3145;  ///< J/mol/K
inline constexpr double zeroCelsius = 273.15;  ///< K

constexpr const Compound& compoundOf(Component component) {
  return liquorCompounds[static_cast<std::size_t>(component)];
}

constexpr double molarMass(Component component) {
  return compoundOf(component).molarMass;
}

constexpr double perMole(Component component) {
  return 1 / molarMass(component);
}

/// Na2O that a tonne of NaOH stands for.
inline constexpr double sodaPerHydroxide = sodiumOxideMolarMass / (2 * molarMass(Component::hydroxide));

}  // namespace gibbsflow
