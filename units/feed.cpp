#include <fmt/core.h>

#include "species/distribution.hpp"
#include "units/common.hpp"
#include "units/distributions/distributions.hpp"

namespace gibbsflow {
namespace {

constexpr double mostFlow = 1e12;

Number concentration(std::string_view key, std::string_view help) {
  return Number(key, dim::concentration, help).between(0, 700).byDefault(0);
}

Assay readAssay(Parameters& in) {
  Assay assay;
  assay.caustic = in.number(concentration("caustic", "C: NaOH and aluminate as Na2CO3, at 25 °C").example(240));
  const bool aluminaGiven = in.given("alumina");
  in.when(!aluminaGiven, "without alumina", [&] {
    assay.alumina = assay.caustic * in.number(Number("a_c", dim::none, "A/C").atLeast(0).byDefault(0).example(0.7));
  });
  if (const auto alumina = in.optionalNumber(
          Number("alumina", dim::concentration, "A as Al2O3, instead of a_c").atLeast(0).example(160))) {
    assay.alumina = *alumina;
  }
  in.when(!in.given("soda"), "without soda", [&] {
    assay.carbonate =
        assay.caustic * (1 / in.number(Number("c_s", dim::none, "C/S").above(0).atMost(1).byDefault(1)) - 1);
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

Liquor readLiquor(Parameters in, double temperature) {
  const bool byMass = in.isWrittenAs("flow", dim::massFlow);
  const double flow = in.number(Number("flow", byMass ? dim::massFlow : dim::volumeFlow,
                                       "Flow at the feed's temperature, or in a unit of mass flow")
                                    .between(0, mostFlow)
                                    .example(1000));
  const Liquor cubicMetre = liquorFromAssay(readAssay(in));
  const LiquorProperties properties(cubicMetre);
  if (!(cubicMetre[Component::water] > 0.2 * cubicMetre.mass() && properties.heatCapacity() > 0)) {
    in.refuse("", "these concentrations leave too little water, and are beyond the fits for density and heat capacity");
  }
  return in.sound() ? cubicMetre.scaled(flow / (byMass ? cubicMetre.mass() : properties.volume(temperature)))
                    : Liquor();
}

void readSolids(Parameters in, Stream& stream) {
  const double flow =
      in.number(Number("flow", dim::massFlow, "Gibbsite, with its bound soda").between(0, mostFlow).example(100));
  const double soda =
      in.number(Number("bound_soda", dim::percent, "Na2O in the solids, per Al2O3").between(0, 30).byDefault(0));
  Parameters psd =
      flow > 0 ? in.group("psd", "Size distribution, by mass") : in.optionalGroup("psd", "Size distribution, by mass");
  const PassingFunction passing = readDistribution(psd);
  if (!psd.sound() || flow == 0) return;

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
  const double sodaPerGibbsite = soda / 100 * aluminaPerGibbsite / sodaPerHydroxide;
  const double gibbsiteFlow = flow / (1 + sodaPerGibbsite);
  stream.boundSoda = gibbsiteFlow * sodaPerGibbsite;
  for (std::size_t i = 0; i < cut.shares.size(); ++i) stream.cells[i] = gibbsiteFlow * cut.shares[i];
}

class Feed final : public Unit {
 public:
  explicit Feed(Parameters& in) : Unit(in.grid()), stream_(Stream::empty(in.grid().cellCount())) {
    stream_.temperature = in.number(temperatureParameter("temperature", "Temperature").byDefault(25));
    stream_.liquor =
        readLiquor(in.optionalGroup("liquor", "Bayer liquor; with only a flow, water"), stream_.temperature);
    readSolids(in.optionalGroup("solids", "Gibbsite"), stream_);
    if (!in.given("liquor") && !in.given("solids")) in.refuse("", "a feed needs \"liquor\", \"solids\" or both");
  }

  void run(const Inlet& /*inlet*/, std::span<Stream> outlets) const override { outlets[0] = stream_; }

 private:
  Stream stream_;
};

}  // namespace

UnitType feedType() {
  return {
      .name = "feed",
      .help = "Brings liquor, solids or both into the flowsheet",
      .make = makeUnit<Feed>,
      .example =
          R"({"temperature": "78 degC", "liquor": {"flow": "1000 m3/h", "caustic": "240 g/L", "a_c": 0.7, "c_s": 0.88}})",
      .hasInlet = false};
}

}  // namespace gibbsflow
