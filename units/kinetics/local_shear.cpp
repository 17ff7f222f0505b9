#include "units/kinetics/local_shear.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/messages/suggest.hpp"
#include "core/model/project/named_files.hpp"
#include "species/components.hpp"

namespace gibbsflow {

double TankFlow::impellerDiameter(double volume) const {
  const VesselShape& shape = flows.front().shape;
  return shape.impellers.front().diameter * shape.diameterFor(volume);
}

std::shared_ptr<const TankFlow> readTankFlow(Parameters& in, ImpellerKind impeller) {
  const std::string name = in.text(
      "flow", R"(How the shear is spread: "simulated" for the standard vessel, or a file saved by gibbsflow vessel)",
      false);
  TankFlow flow{.fromFile = name != shippedFlowName};
  in.when(!name.empty(), "with a flow", [&] {
    flow.fullPower = in.choice("flow_power", "What the flow's dissipation adds up to",
                               {{"full", "The impeller's power, as in a real liquid"},
                                {"simulated", "What the simulation resolved, which is less"}}) == 0;
  });
  if (name.empty() || !in.active()) return nullptr;
  try {
    flow.flows =
        flow.fromFile ? std::vector{SimulatedFlow::load(locateFile(in.folder(), name))} : shippedFlows(impeller);
  } catch (const InputError& error) {
    const Message& first = error.messages().front();
    in.refuse("flow", fmt::format(R"(it must be "simulated" or a file saved by gibbsflow vessel --save; {}{}{})",
                                  first.tag, first.tag.empty() ? "" : ": ", first.text));
    return nullptr;
  }
  return std::make_shared<const TankFlow>(std::move(flow));
}

std::vector<LocalShear> localShears(const Agitation& agitation) {
  const std::vector<SimulatedFlow>& flows = agitation.flow->flows;
  const double reynolds = std::clamp(agitation.reynolds(), flows.front().reynolds, flows.back().reynolds);
  const auto above = std::ranges::lower_bound(flows, reynolds, {}, &SimulatedFlow::reynolds);
  std::vector<LocalShear> shears;
  const auto add = [&](const SimulatedFlow& flow, double weight) {
    const double powerShare = agitation.flow->fullPower ? 1 : flow.dissipationNumber() / agitation.powerNumber;
    const double scale = powerShare * agitation.dissipation() / (agitation.kinematicViscosity * flow.meanDissipation());
    for (const SimulatedFlow::Bin& bin : flow.bins)
      shears.push_back({weight * bin.share, std::sqrt(scale * bin.dissipation), agitation.speed * bin.strain});
  };
  shears.reserve(3 * above->bins.size());
  double weight = 1;
  if (above != flows.begin()) {
    const SimulatedFlow& below = *std::prev(above);
    weight = std::log(reynolds / below.reynolds) / std::log(above->reynolds / below.reynolds);
    add(below, 1 - weight);
  }
  add(*above, weight);
  return shears;
}

std::vector<Message> flowNotes(const Agitation& agitation) {
  constexpr double sameReynolds = 1.05;
  constexpr double sameDiameter = 0.1;
  std::vector<Message> notes;
  if (!agitation.flow || !(agitation.speed > 0)) return notes;
  const double lowest = agitation.flow->flows.front().reynolds;
  const double highest = agitation.flow->flows.back().reynolds;
  if (const double reynolds = agitation.reynolds();
      reynolds * sameReynolds < lowest || reynolds > highest * sameReynolds) {
    notes.push_back({Severity::notice, "agitation.flow",
                     fmt::format("the Reynolds number is {:.3g}, and the nearest simulated flow, at {:.3g}, is used",
                                 reynolds, reynolds < lowest ? lowest : highest)});
  }
  if (const double simulated = agitation.flow->impellerDiameter(agitation.volume);
      std::abs(agitation.diameter / simulated - 1) > sameDiameter) {
    notes.push_back(
        {Severity::warning, "agitation.diameter",
         fmt::format("the impeller is {:.3g} m across, where that of the simulated shape would be {:.3g} m, so "
                     "the shear may be spread otherwise; simulate this vessel with gibbsflow vessel",
                     agitation.diameter, simulated)});
  }
  return notes;
}

double cementedAt(Cementation law, const LocalShear& shear) {
  if (!law.refined) return law.cemented(law.collisionConstant(shear.rate));
  law.meanShear = shear.resolved;
  const double eddies = std::sqrt(std::max(shear.rate * shear.rate - shear.resolved * shear.resolved, 0.0));
  return law.cemented(law.collisionConstant(eddies));
}

std::string particleDoubt(const Cementation& law, const Agitation& agitation) {
  constexpr double limit = 0.1;
  constexpr double gravity = 9.81;
  constexpr double densityRatio = gibbsiteDensity;  // in water, which errs on the safe side for liquor
  if (!(agitation.speed > 0)) return {};
  const double viscosity = agitation.kinematicViscosity;
  const double kolmogorov = std::sqrt(viscosity / agitation.shearRate());
  const double response = densityRatio * law.size * law.size / (18 * viscosity);
  const double stokes = response * agitation.shearRate();
  const double settling = response * gravity * (1 - 1 / densityRatio) / agitation.tipSpeed();
  std::vector<std::string> reasons;
  if (law.size > kolmogorov)
    reasons.push_back(fmt::format("they are larger than the Kolmogorov length of {:.3g} µm", 1e6 * kolmogorov));
  if (stokes > limit) reasons.push_back(fmt::format("their Stokes number of {:.2g} is above {}", stokes, limit));
  if (settling > limit)
    reasons.push_back(fmt::format("their settling speed over the tip speed, {:.2g}, is above {}", settling, limit));
  if (reasons.empty()) return {};
  return fmt::format("particles of {:.3g} µm do not follow the liquid as the model needs: {}", 1e6 * law.size,
                     listInWords(reasons));
}

}  // namespace gibbsflow
