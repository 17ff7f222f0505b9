#include "units/feed_parts.hpp"

#include <fmt/core.h>

#include "species/distribution.hpp"
#include "units/distributions/distributions.hpp"

namespace gibbsflow {
namespace {

Number concentration(std::string_view key, std::string_view help) {
  return Number(key, dim::concentration, help).between(0, 700).byDefault(0);
}

Assay readAssay(Parameters& in) {
  Assay assay;
  assay.caustic = in.number(concentration("caustic", "C: NaOH and aluminate as Na2CO3, at 25 °C").example(240));
  const bool aluminaGiven = in.given("alumina");
  in.when(!aluminaGiven, "without alumina", [&] {
    assay.alumina = assay.caustic * in.number(Number("a_c", dim::fraction, "A/C").atLeast(0).byDefault(0).example(0.7));
  });
  if (const auto alumina = in.optionalNumber(
          Number("alumina", dim::concentration, "A as Al2O3, instead of a_c").atLeast(0).example(160))) {
    assay.alumina = *alumina;
  }
  in.when(!in.given("soda"), "without soda", [&] {
    assay.carbonate =
        assay.caustic * (1 / in.number(Number("c_s", dim::fraction, "C/S").above(0).atMost(1).byDefault(1)) - 1);
  });
  if (const auto soda = in.optionalNumber(
          Number("soda", dim::concentration, "S as Na2CO3, instead of c_s").between(0, 700).example(270))) {
    assay.carbonate = *soda - assay.caustic;
  }
  assay.chloride = in.number(concentration("nacl", "Sodium chloride"));
  assay.sulphate = in.number(concentration("na2so4", "Sodium sulphate"));
  assay.oxalate = in.number(concentration("oxalate", "Sodium oxalate"));
  const double oxalateCarbon = assay.oxalate * carbonPerOxalate;
  assay.toc =
      in.optionalNumber(Number("toc", dim::concentration, "Carbon in oxalate and organics; the oxalate's if not given")
                            .between(0, 200)
                            .example(10))
          .value_or(oxalateCarbon);

  if (assay.alumina > highestAluminaRatio * assay.caustic) {
    in.refuse(
        aluminaGiven ? "alumina" : "a_c",
        fmt::format("the caustic cannot hold this much alumina: A/C must be at most {:.3f}", highestAluminaRatio));
  }
  if (!in.given("caustic") && (in.given("a_c") || in.given("c_s")))
    in.refuse(in.given("a_c") ? "a_c" : "c_s", "a ratio needs \"caustic\" too");
  if (assay.carbonate < 0)
    in.refuse("soda", fmt::format("S includes the caustic, so it must be at least {:.6g} g/L", assay.caustic));
  if (assay.toc < oxalateCarbon)
    in.refuse("toc", fmt::format("it includes the oxalate's carbon, so it must be at least {:.4g} g/L", oxalateCarbon));
  return assay;
}

}  // namespace

Liquor readComposition(Parameters& in) {
  const Liquor cubicMetre = liquorFromAssay(readAssay(in), in.laws());
  const LiquorProperties properties(cubicMetre, in.laws());
  if (!(cubicMetre[Component::water] > 0.2 * cubicMetre.mass() && properties.heatCapacity() > 0)) {
    in.refuse("", "these concentrations leave too little water, and are beyond the fits for density and heat capacity");
  }
  return cubicMetre;
}

std::vector<double> readSizeShares(Parameters& in, bool needed) {
  constexpr std::string_view help = "Size distribution, by mass";
  Parameters psd = needed ? in.group("psd", help) : in.optionalGroup("psd", help);
  const PassingFunction passing = readDistribution(psd);
  if (!psd.sound() || !needed) return {};

  const CellShares cut = cutIntoCells(in.grid(), passing);
  if (cut.below > 1e-6) {
    in.warn("psd", fmt::format("{:.3g} % of the mass is finer than size_grid.min, and is moved to the first bin",
                               100 * cut.below));
  }
  if (cut.above > 1e-4) {
    in.warn(
        "psd",
        fmt::format("{:.3g} % of the mass is coarser than the grid, and is held in the last bin: raise size_grid.max",
                    100 * cut.above));
  }
  return cut.shares;
}

void readSolidsOf(Parameters& in, double flow, Stream& stream) {
  const double soda =
      in.number(Number("bound_soda", dim::percent, "Na2O in the solids, per Al2O3").between(0, 30).byDefault(0));
  const std::vector<double> shares = readSizeShares(in, flow > 0);
  if (shares.empty()) return;

  const double sodaPerGibbsite = soda / 100 * aluminaPerGibbsite / sodaPerHydroxide;
  const double gibbsiteFlow = flow / (1 + sodaPerGibbsite);
  stream.boundSoda = gibbsiteFlow * sodaPerGibbsite;
  for (std::size_t i = 0; i < shares.size(); ++i) stream.cells[i] = gibbsiteFlow * shares[i];
}

}  // namespace gibbsflow
