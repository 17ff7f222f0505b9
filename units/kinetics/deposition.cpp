#include "units/kinetics/deposition.hpp"

#include <algorithm>

#include "units/kinetics/own_laws.hpp"

namespace gibbsflow {
namespace {

Number order() {
  return Number("order", dim::none, "Exponent of the supersaturation σ").between(0, 20);
}

Number activation() {
  // A kind of its own, so that it stays in kelvins where differences are shown in °F.
  static const Dimension kelvins = dim::temperatureDifference;
  return Number("activation", kelvins, "Activation energy over the gas constant").between(-1e5, 1e5);
}

/// White and Bateman: G = k exp(−E/T) σ^n / √C. The defaults are recalled from the open literature and unchecked;
/// plants tune k, and 2.5e12 is also quoted.
RateLaw whiteBateman(Parameters& in) {
  const double k =
      in.number(Number("constant", dim::none, "Rate constant, in µm/h · (g/L)^½").atLeast(0).byDefault(7.4e12));
  const double energy = in.number(activation().byDefault(8500));
  const double n = in.number(order().byDefault(2));
  return [=](const Conditions& at) {
    return at.assay.caustic > 0
               ? k * std::exp(-energy / at.kelvin()) * raised(at.supersaturation, n) / std::sqrt(at.assay.caustic)
               : 0;
  };
}

/// Veesler and Boistelle: G = k exp(−120700/RT) (A/A* − critical)². About ten times faster than White and Bateman's.
RateLaw veeslerBoistelle(Parameters& in) {
  const double k = in.number(Number("constant", dim::growthRate, "Rate constant").atLeast(0).byDefault(1.92e19));
  const double critical =
      in.number(Number("critical_ratio", dim::none, "The A/A* below which nothing grows").atLeast(0).byDefault(1));
  return [=](const Conditions& at) {
    const double excess = at.saturation > 0 ? std::max(at.assay.alumina / at.saturation - critical, 0.0) : 0;
    return k * std::exp(-120700 / (gasConstant * at.kelvin())) * excess * excess;
  };
}

/// The yield law −dA/dt = k exp(−E/T) (m² of seed per L) σ^n lays down k exp(−E/T) σ^n grams of Al2O3 on each m²
/// in an hour. A layer of gibbsite 1 µm thick weighs 2.42 g/m².
RateLaw ssaYield(Parameters& in) {
  const double k =
      in.number(Number("constant", dim::none, "Rate constant, in g Al2O3 per m² per hour").atLeast(0).example(7.5e11));
  const double energy = in.number(activation().example(8500));
  const double n = in.number(order().example(2));
  return [=](const Conditions& at) {
    return k * std::exp(-energy / at.kelvin()) * raised(at.supersaturation, n) / (aluminaPerGibbsite * gibbsiteDensity);
  };
}

RateLaw fixedLaw(double value) {
  return [value](const Conditions& /*at*/) { return value; };
}

RateLaw fixedGrowth(Parameters& in) {
  return fixedLaw(in.number(
      Number("rate", dim::growthRate, "Radial growth rate; the diameter grows twice as fast").atLeast(0).example(0.2)));
}

constexpr Model<RateLaw> growthLaws[]{
    {"white_bateman", "constant · exp(−activation/T) · σ^order / √C", whiteBateman, "White–Bateman"},
    {"veesler_boistelle", "constant · exp(−120700/RT) · (A/A* − critical_ratio)²", veeslerBoistelle,
     "Veesler–Boistelle"},
    {"ssa_yield", "The rate that gives −dA/dt = constant · exp(−activation/T) · (m² per L) · σ^order", ssaYield,
     "Yield on surface"},
    {"fixed", "A given rate or formula, for as long as the liquor is supersaturated", fixedGrowth},
};

/// Misra's secondary nucleation: B = k σ^n · area.
NucleationLaw misra(Parameters& in) {
  const double k =
      in.number(Number("constant", dim::none, "Nuclei per m² per hour at σ = 1").atLeast(0).byDefault(5e8));
  const double n = in.number(order().byDefault(2));
  return {[=](const Conditions& at) { return k * raised(at.supersaturation, n); }};
}

NucleationLaw fixedNucleation(Parameters& in) {
  return {fixedLaw(in.number(Number("rate", dim::none, "Nuclei per m³ of slurry per hour").atLeast(0).example(1e10))),
          false};
}

constexpr Model<NucleationLaw> nucleationLaws[]{
    {"misra", "constant · σ^order · the particles' area", misra},
    {"fixed", "A given rate or formula, for as long as the liquor is supersaturated", fixedNucleation},
};

constexpr double mostBoundSoda = 30;

RateLaw fixedSoda(Parameters& in) {
  return fixedLaw(in.number(
      Number("percent", dim::percent, "Na2O per Al2O3 precipitated").between(0, mostBoundSoda).example(0.35)));
}

RateLaw sodaBySupersaturation(Parameters& in) {
  const double k = in.number(Number("constant", dim::percent, "Na2O per Al2O3 precipitated, before the other terms")
                                 .atLeast(0)
                                 .example(0.006));
  const double n = in.number(order().example(2));
  const double energy = in.number(activation().example(2500));
  return [=](const Conditions& at) {
    return std::min(k * raised(at.supersaturation, n) * std::exp(energy / at.kelvin()), mostBoundSoda);
  };
}

constexpr Model<RateLaw> sodaLaws[]{
    {"fixed", "A given percentage", fixedSoda},
    {"supersaturation", "constant · σ^order · exp(activation/T), with your own constants", sodaBySupersaturation},
};

}  // namespace

RateLaw readGrowthLaw(Parameters& in) {
  return standardOrOwn(in, growthLaws, LawOffer::present().growth);
}

NucleationLaw readNucleationLaw(Parameters& in) {
  return in.model(nucleationLaws);
}

RateLaw readBoundSodaLaw(Parameters& in) {
  return in.model(sodaLaws);
}

}  // namespace gibbsflow
