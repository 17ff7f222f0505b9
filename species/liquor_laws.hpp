#pragma once

#include <functional>
#include <limits>
#include <optional>

#include "species/liquor.hpp"

namespace gibbsflow {

enum class SolubilityModel { rosenbergHealy, pitzer, formula };
enum class DensityModel { mulloyDonaldson, laliberte, formula };
enum class ViscosityModel { laliberte, formula };

/// A plant's own correlation. It gives nothing where it has no sensible value, and the default law stands in there.
struct LiquorFormula {
  static constexpr double unbounded = std::numeric_limits<double>::infinity();

  /// In the unit in which LiquorProperties gives the property. Threads may call it at once.
  std::function<std::optional<double>(const LiquorProperties&, double temperature)> value;
  // What it was fitted to.
  double lowestTemperature = -unbounded;
  double highestTemperature = unbounded;
  double lowestCaustic = 0;
  double highestCaustic = unbounded;
};

template <typename Model>
struct LiquorLaw {
  Model model{};
  double factor = 1;
  LiquorFormula formula;  ///< for the model of that name
};

/// The laws that a project has chosen. As constructed, they are the defaults.
struct LiquorLaws {
  LiquorLaw<SolubilityModel> solubility;
  LiquorLaw<DensityModel> density;
  LiquorLaw<ViscosityModel> viscosity;
};

}  // namespace gibbsflow
