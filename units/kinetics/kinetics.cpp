#include "units/kinetics/kinetics.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "units/kinetics/breakage.hpp"
#include "units/kinetics/kernels.hpp"

namespace gibbsflow {
namespace {

/// Zero for a mechanism that is off.
double readFactor(Parameters& in) {
  const double factor =
      in.number(Number("factor", dim::none, "Multiplies the rate, for tuning").atLeast(0).byDefault(1));
  return in.active() ? factor : 0;
}

double readCutoff(Parameters& in) {
  const std::optional<double> cutoff =
      in.optionalNumber(Number("cutoff", dim::size, "No pair joins if either particle is larger").above(0).example(32));
  const bool wholeBin = in.choice("cutoff_mode", "Where the cutoff falls",
                                  {{"exact", "Where it is given, also inside a bin"},
                                   {"whole_bin", "At the nearest bin edge, for comparison"}}) == 1;
  if (!cutoff) return INFINITY;
  const double min = in.grid().min();
  return wholeBin ? min * std::exp2(std::round(3 * std::log2(*cutoff / min)) / 3) : *cutoff;
}

/// The kernel between all cells that lie under the cutoff, wholly or in part.
Matrix tabulateKernel(Parameters& in, const Kernel& kernel, double cutoff) {
  const SizeGrid& grid = in.grid();
  const std::span<const double> sizes = grid.sizes();
  const auto checked = [&](std::size_t i, std::size_t j) {
    const double value = kernel(sizes[i], sizes[j]);
    if (value >= 0 && std::isfinite(value)) return value;
    in.refuse(
        "kernel",
        fmt::format(
            "the kernel is {:.4g} for sizes {:.4g} and {:.4g} µm; it must be finite and not negative all over the grid",
            value, sizes[i], sizes[j]));
    return 0.0;
  };
  const std::size_t joining = Cutoff(grid, cutoff).joiningCells();
  Matrix table(joining, joining);
  for (std::size_t i = 0; i < joining; ++i) {
    for (std::size_t j = 0; j <= i; ++j) table(i, j) = table(j, i) = checked(i, j);
  }
  // Beyond the cutoff, a size from each bin is enough to show a fault that would bite once the cutoff is raised.
  const std::size_t bin = grid.refine();
  for (std::size_t top = sizes.size(); top > joining; top -= bin) {
    for (std::size_t other = top; other >= bin; other -= bin) checked(top - 1, other - 1);
  }
  return table;
}

}  // namespace

Kinetics::Kinetics(Parameters& in, double volume)
    : nucleusMass_(in.grid().nucleusMass()), population_(in.grid()), laws_(in.laws()) {
  areaFactor_ =
      in.number(Number("area_factor", dim::none, "Particle area over that of a sphere, for growth and nucleation")
                    .atLeast(0)
                    .byDefault(1));

  Parameters growth = in.mechanism("growth", "Gibbsite grows on the particles");
  growth_ = readGrowthLaw(growth);
  growthFactor_ = readFactor(growth);
  if (growthFactor_ == 0) growth_ = nullptr;

  Parameters nucleation = in.mechanism("nucleation", "New particles are born at size_grid.nucleus");
  nucleation_ = readNucleationLaw(nucleation);
  nucleationFactor_ = readFactor(nucleation);
  if (nucleationFactor_ == 0) nucleation_ = {};

  Parameters agglomeration =
      in.mechanism("agglomeration", "Two particles become one, at kernel · rate · collision · corrections");
  readAgglomeration(agglomeration);
  if (agglomeration_.needsAgitation && !in.given("agitation"))
    agglomeration.refuse("rate", "this rate depends on the stirring, so the unit needs an \"agitation\" group");

  Parameters breakage = in.mechanism("breakage", "Particles break in the vessel, at rate · selection");
  breakageRate_ =
      breakage.number(Number("rate", dim::perHour, "Rate at which a particle breaks where the selection is 1")
                          .atLeast(0)
                          .example(1e-3));
  Matrix pieces = readBreakageMatrix(breakage);
  breakageRate_ *= readFactor(breakage);
  if (breakageRate_ > 0) population_.setBreakage(std::move(pieces));

  Parameters soda = in.mechanism("bound_soda", "New gibbsite traps soda");
  boundSoda_ = readBoundSodaLaw(soda);
  sodaInNuclei_ = soda.flag("with_nucleation", "Whether nuclei trap soda too", true);
  sodaFactor_ = readFactor(soda);
  if (sodaFactor_ == 0) boundSoda_ = nullptr;

  Parameters stirring =
      in.optionalGroup("agitation", "The impeller, for its figures and for rates that depend on shear");
  agitation_ = readAgitation(stirring, volume);
}

void Kinetics::readAgglomeration(Parameters& in) {
  Parameters kernelGroup = in.group("kernel", "How joining depends on the two sizes, in µm");
  const Kernel kernel = readKernel(kernelGroup);
  Parameters rateGroup = in.group("rate", "How joining depends on the liquor and the stirring");
  agglomeration_ = readAgglomerationRate(rateGroup);
  double collision = 1;
  restricted_ = false;
  in.when(!agglomeration_.perPair, "with a rate other than mumtaz", [&] {
    restricted_ = in.choice("collision", "How often particles meet",
                            {{"restricted", "1/N: each meets only its neighbours, as in a thick slurry"},
                             {"free", "1e-9: each can meet any other"}}) == 0;
    if (!restricted_) collision = 1e-9;
  });
  const double cutoff = readCutoff(in);
  solidsExponent_ = in.number(
      Number("solids_exponent", dim::none, "Exponent of the solids volume fraction").between(-10, 10).byDefault(0));
  const double magnitude =
      in.number(Number("magnitude", dim::none, "Takes a literature constant, so that factor stays near 1")
                    .atLeast(0)
                    .byDefault(1));
  agglomerationFactor_ = collision * magnitude * readFactor(in);
  if (in.sound()) population_.setKernel(tabulateKernel(in, kernel, cutoff), cutoff);
  if (in.sound() && std::isinf(cutoff)) gelation_ = Gelation(in.grid(), kernel);
  if (!in.active()) agglomeration_ = {};
}

Conditions Kinetics::conditions(const Liquor& liquor, double celsius, double solids, double count,
                                double surface) const {
  Conditions at(liquor, celsius, solids, count, surface, laws_);
  if (needsViscosity()) at.kinematicViscosity = LiquorProperties(liquor, laws_).kinematicViscosity(celsius);
  return at;
}

const Agitation* Kinetics::agitationAt(const Conditions& at, std::optional<Agitation>& adjusted) const {
  if (!needsViscosity()) return agitation_ ? &*agitation_ : nullptr;
  adjusted = agitation_;
  adjusted->kinematicViscosity = at.kinematicViscosity;
  return &*adjusted;
}

void Kinetics::reportStirring(const Stream& contents, UnitReport& report) const {
  if (!agitation_) return;
  Agitation here = *agitation_;
  if (here.followsLiquor)
    here.kinematicViscosity = LiquorProperties(contents.liquor, laws_).kinematicViscosity(contents.temperature);
  reportAgitation(here, report);
}

Deposition Kinetics::deposition(const Conditions& at) const {
  Deposition result;
  const double area = areaFactor_ * at.surfacePerVolume;
  if (growth_) result.growthRate = growthFactor_ * growth_(at);
  result.grown = gibbsiteDensity * result.growthRate * 1e-6 * area;
  if (nucleation_.rate) result.nuclei = nucleationFactor_ * nucleation_.rate(at) * (nucleation_.onSurface ? area : 1);
  result.nucleated = result.nuclei * nucleusMass_;
  if (boundSoda_) {
    const double alumina = (sodaInNuclei_ ? result.total() : result.grown) * aluminaPerGibbsite;
    // No more than the NaOH that the same precipitation sets free.
    result.boundSoda = std::min(sodaFactor_ * boundSoda_(at), 60.0) / 100 * alumina / sodaPerHydroxide;
  }
  return result;
}

double Kinetics::agglomerationRate(const Conditions& at, double growthRate) const {
  if (!agglomeration_.rate || (!(at.countPerVolume > 0) && (restricted_ || solidsExponent_ < 0))) return 0;
  std::optional<Agitation> adjusted;
  double rate = agglomerationFactor_ * agglomeration_.rate(at, growthRate, agitationAt(at, adjusted));
  if (solidsExponent_ != 0) rate *= std::pow(std::max(at.solidsVolumeFraction, 1e-30), solidsExponent_);
  return restricted_ ? rate / at.countPerVolume : rate;
}

Intensities Kinetics::intensities(const Conditions& at, const Deposition& deposition, double volume) const {
  if (!(at.slurryFlow > 0)) return {};
  // The balance counts particles per hour, and a cell holds that count over the slurry flow in each m³.
  const double residence = volume / at.slurryFlow;
  return {volume * deposition.grown, volume * deposition.nuclei,
          residence * agglomerationRate(at, deposition.growthRate) / at.slurryFlow, residence * breakageRate_};
}

void Kinetics::reportDoubts(const Conditions& at, UnitReport& report) const {
  report.usesViscosity = needsViscosity();
  if (!agglomeration_.doubt) return;
  std::optional<Agitation> adjusted;
  const std::string doubt = agglomeration_.doubt(at, agitationAt(at, adjusted));
  const char* tag = agglomeration_.perPair ? "agglomeration.rate.size" : "agglomeration.rate.beta4";
  if (!doubt.empty()) report.messages.push_back({Severity::warning, tag, doubt});
}

bool Kinetics::makesParticles() const {
  return nucleation_.rate || breakageRate_ > 0;
}

}  // namespace gibbsflow
