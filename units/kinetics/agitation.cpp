#include "units/kinetics/agitation.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "units/kinetics/local_shear.hpp"

namespace gibbsflow {
namespace {

const Result reynoldsResult{"agitation.reynolds", &dim::none, "Impeller Reynolds number, N D²/ν"};
const Result dissipationResult{"agitation.dissipation", &dim::dissipation, "Mean dissipation, Po N³ D⁵/V"};
const Result tipSpeedResult{"agitation.tip_speed", &dim::velocity, "Tip speed, π N D"};
const Result shearRateResult{"agitation.shear_rate", &dim::perSecond, "Shear rate at the mean dissipation, √(ε/ν)"};
const Result viscosityResult{"agitation.kinematic_viscosity", &dim::kinematicViscosity,
                             "ν, where it is the liquor's own"};

std::vector<Agitation::Zone> readZones(Parameters& in) {
  std::vector<Agitation::Zone> zones;
  Agitation::Zone sum{0, 0};
  for (Parameters& zone :
       in.groups("zones", "Parts of the vessel, each with its own dissipation; they only approximate the flow field",
                 false)) {
    zones.push_back({zone.number(Number("volume", dim::fraction, "Share of the volume").above(0).atMost(1)),
                     zone.number(Number("power", dim::fraction, "Share of the power").between(0, 1))});
    sum = {sum.volume + zones.back().volume, sum.power + zones.back().power};
  }
  if (zones.empty()) return {{1, 1}};
  if (std::abs(sum.volume - 1) > 1e-6 || std::abs(sum.power - 1) > 1e-6) {
    in.refuse("zones",
              fmt::format("the shares of volume add up to {:.7g} and those of power to {:.7g}; each must add up to 1",
                          sum.volume, sum.power));
  }
  return zones;
}

}  // namespace

double Agitation::tipSpeed() const {
  return std::numbers::pi * speed * diameter;
}

double Agitation::dissipation() const {
  return powerNumber * std::pow(speed, 3) * std::pow(diameter, 5) / volume;
}

double Agitation::shearRate() const {
  return std::sqrt(dissipation() / kinematicViscosity);
}

double standardImpellerDiameter(double volume) {
  return std::cbrt(4 * volume / std::numbers::pi) / 3;
}

std::optional<Agitation> readAgitation(Parameters& in, double volume) {
  Agitation agitation{volume};
  constexpr double powerNumbers[]{5, 1.36};
  const std::size_t impeller =
      in.choice("impeller", "Kind of impeller",
                {{"rushton", "Rushton turbine, Po = 5"}, {"pitched_blade", "Pitched-blade turbine, Po = 1.36"}});
  agitation.flow = readTankFlow(in, static_cast<ImpellerKind>(impeller));
  const TankFlow* flow = agitation.flow.get();
  agitation.powerNumber = in.number(
      Number("power_number", dim::none, "Po; if not given, the impeller's, or that of the flow's file")
          .above(0)
          .byDefault(flow != nullptr && flow->fromFile ? flow->flows.front().powerNumber : powerNumbers[impeller]));
  agitation.speed = in.number(Number("speed", dim::rotation, "Impeller speed").between(0, 1e6).example(20)) / 60;
  agitation.diameter =
      in.optionalNumber(Number("diameter", dim::length,
                               "Impeller diameter; if not given, a third of a vessel as wide as it is high")
                            .above(0)
                            .atMost(1e3)
                            .example(5))
          .value_or(flow != nullptr ? flow->impellerDiameter(volume) : standardImpellerDiameter(volume));
  const std::optional<double> viscosity = in.numberOrWord(
      Number("kinematic_viscosity", dim::kinematicViscosity, "Of the liquor, or \"liquor\" for the vessel's own")
          .above(0)
          .byDefault(agitation.kinematicViscosity),
      "liquor");
  agitation.followsLiquor = !viscosity;
  agitation.kinematicViscosity = viscosity.value_or(agitation.kinematicViscosity);
  if (!in.given("kinematic_viscosity")) {
    in.warn(
        "kinematic_viscosity",
        "the default, 1e-6 m²/s, is that of cold water. Bayer liquor has 1.6e-6 to 2.6e-6, so the shear rate is 27 to "
        "60 % too high: write \"liquor\" for the vessel's own",
        Severity::notice);
  }
  agitation.zones = readZones(in);
  if (flow != nullptr && in.given("zones"))
    in.refuse("flow", "a flow takes the place of zones, so give one or the other");
  return in.active() ? std::optional(agitation) : std::nullopt;
}

std::vector<Result> agitationResults() {
  return {reynoldsResult, dissipationResult, tipSpeedResult, shearRateResult, viscosityResult};
}

void reportAgitation(const Agitation& agitation, UnitReport& report) {
  report.set(reynoldsResult, agitation.reynolds());
  report.set(dissipationResult, agitation.dissipation());
  report.set(tipSpeedResult, agitation.tipSpeed());
  report.set(shearRateResult, agitation.shearRate());
  report.set(viscosityResult, agitation.kinematicViscosity);
  if (agitation.followsLiquor) report.viscousResults = {reynoldsResult.key, shearRateResult.key, viscosityResult.key};
  for (const Message& note : flowNotes(agitation)) report.messages.push_back(note);
}

Agitation scaleUp(const Agitation& base, double volume, ScaleUpRule rule) {
  // Re goes as N D², ε as N³ D², and the tip speed as N D.
  const double exponent = rule == ScaleUpRule::reynolds ? -2 : rule == ScaleUpRule::dissipation ? -2.0 / 3 : -1;
  const double lengthRatio = std::cbrt(volume / base.volume);
  Agitation scaled = base;
  scaled.volume = volume;
  scaled.diameter *= lengthRatio;
  scaled.speed *= std::pow(lengthRatio, exponent);
  return scaled;
}

double Cementation::collisionConstant(double shearRate) const {
  const double cube = size * size * size;
  if (!refined) return 4.0 / 3 * cube * shearRate;
  // Mei and Hu's blend of turbulent and mean-flow shear.
  return cube * std::pow(std::pow(1.2944 * shearRate, 2.2) + std::pow(1.333 * meanShear, 2.2), 1 / 2.2);
}

double Cementation::cemented(double collisionConstant) const {
  const double x = collisionConstant / fitUnit;
  return 1.209 * collisionConstant * std::exp(-8.30e-3 * x * x + 0.109 * x - 0.514);
}

double Cementation::observed(const Agitation& agitation) const {
  double sum = 0;
  if (agitation.flow) {
    for (const LocalShear& shear : localShears(agitation)) sum += shear.share * cementedAt(*this, shear);
    return sum;
  }
  for (const Agitation::Zone& zone : agitation.zones) {
    sum += zone.volume * cemented(collisionConstant(agitation.shearRate() * std::sqrt(zone.power / zone.volume)));
  }
  return sum;
}

Cementation readCementation(Parameters& in) {
  Cementation law;
  law.size =
      1e-6 * in.number(Number("size", dim::size, "Particle size d in the collision constant").above(0).byDefault(10));
  law.fitUnit =
      in.number(Number("fit_unit", dim::collisionConstant, "The unit of βc in the fit, which its source does not state")
                    .above(0)
                    .byDefault(law.fitUnit));
  law.refined =
      in.choice("collision_constant", "Form of βc",
                {{"crude", "(4/3) d³ √(ε/ν)"}, {"refined", "Mei and Hu's, with the shear of the mean flow"}}) == 1;
  in.when(law.refined, "with collision_constant refined", [&] {
    law.meanShear =
        in.number(Number("mean_shear", dim::perSecond, "Shear rate γ of the mean flow; a simulated flow has its own")
                      .atLeast(0)
                      .byDefault(0));
  });
  return law;
}

}  // namespace gibbsflow
