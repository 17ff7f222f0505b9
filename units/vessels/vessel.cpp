#include "units/vessels/vessel.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "units/common.hpp"
#include "units/vessels/retention.hpp"

namespace gibbsflow {

const Result vesselResidenceTime{"residence_time", &dim::time, "Volume over the slurry flow"};
const Result vesselLevel{"level", &dim::fraction, "Share of the volume that is filled"};

namespace {

const Result growthRate{"growth_rate", &dim::growthRate, "Radial growth rate G"};
const Result agglomerationRate{"agglomeration_rate", &dim::volumeFlow, "β without the kernel"};
const Result precipitated{"precipitated", &dim::massFlow, "Gibbsite laid down"};
const Result grown{"grown", &dim::massFlow, "Gibbsite laid down by growth"};
const Result nucleated{"nucleated", &dim::massFlow, "Gibbsite in new nuclei"};
const Result yield{"yield", &dim::concentration, "Al2O3 precipitated per litre of the liquor fed, at 25 °C"};
const Result duty{"duty", &dim::power, "Heat removed by cooling"};
const Result heatLoss{"heat_lost", &dim::power, "Heat lost to the surroundings"};
constexpr std::array ownResults{
    &vesselResidenceTime, &vesselLevel, &growthRate, &agglomerationRate, &precipitated, &grown,
    &nucleated,           &yield,       &duty,       &heatLoss};

Number conductanceParameter(std::string_view help) {
  return Number("ua", dim::conductance, help).atLeast(0).example(50);
}

}  // namespace

HeatExchange::HeatExchange(Parameters& in) {
  setTemperature = in.optionalNumber(
      temperatureParameter("temperature", "Held by the reported duty; if not given, it follows from the heat balance")
          .example(75));
  heatOfPrecipitation = in.number(Number("heat_of_precipitation", dim::specificEnergy, "Released per kg of gibbsite")
                                      .between(-1e4, 1e4)
                                      .byDefault(397));
  Parameters losses = in.group("heat_loss", "UA (T − ambient), to the surroundings");
  lossConductance = losses.number(conductanceParameter("UA of the walls and the surface").byDefault(0));
  ambient = losses.number(Number("ambient", dim::temperature, "Temperature of the surroundings")
                              .between(-60, highestTemperature)
                              .byDefault(25));
  in.when(!setTemperature, "without a set temperature", [&] {
    Parameters cooler = in.optionalGroup("cooler", "Cools the vessel by a duty, or by UA (T − coolant)");
    const bool byConductance = cooler.given("ua");
    cooler.when(!byConductance, "without ua",
                [&] { coolerDuty = cooler.number(Number("duty", dim::power, "Heat removed").byDefault(0)); });
    coolerConductance = cooler.optionalNumber(conductanceParameter("UA of the cooler, instead of a duty")).value_or(0);
    cooler.when(byConductance, "with ua", [&] {
      coolant = cooler.number(temperatureParameter("coolant", "Temperature of the coolant").example(35));
    });
  });
}

Vessel::Vessel(Parameters& in)
    : online(readOnline(in)),
      volume(in.number(Number("volume", dim::volume, "Slurry volume").above(0).atMost(mostVolume).example(3000))),
      heat(in),
      kinetics(in, volume),
      charge(readCharge(in, heat.setTemperature)) {}

void VesselTotals::add(const VesselTotals& part, double weight) {
  residenceTime += weight * part.residenceTime;
  grown += weight * part.grown;
  nucleated += weight * part.nucleated;
  growthRate += weight * part.growthRate;
  agglomerationRate += weight * part.agglomerationRate;
  temperature += weight * part.temperature;
  stoppedAtSaturation = stoppedAtSaturation || part.stoppedAtSaturation;
}

std::vector<Result> vesselResults() {
  std::vector<Result> results(ownResults.size());
  std::ranges::transform(ownResults, results.begin(), [](const Result* result) { return *result; });
  for (const Result& result : agitationResults()) results.push_back(result);
  return results;
}

void reportVessel(const Vessel& vessel, const Inlet& inlet, const Stream& contents, const VesselTotals& totals,
                  UnitReport& report) {
  const HeatExchange& heat = vessel.heat;
  const bool flowing = contents.mass() > 0;
  const double laidDown = totals.grown + totals.nucleated;
  const double lost = flowing ? heat.loss(totals.temperature) : 0;
  const double holding =
      inlet.heatCapacityFlow * (inlet.stream.temperature - contents.temperature) + heat.released(laidDown) - lost;
  report.contents = contents;
  report.set(vesselLevel, flowing ? 1 : 0);
  report.set(precipitated, laidDown);
  report.set(grown, totals.grown);
  report.set(nucleated, totals.nucleated);
  report.set(heatLoss, lost);
  report.set(duty, heat.setTemperature || !flowing ? holding : heat.cooling(totals.temperature));
  vessel.kinetics.reportStirring(contents, report);
  if (!flowing) return;

  report.set(vesselResidenceTime, totals.residenceTime);
  report.set(growthRate, totals.growthRate);
  if (contents.solids() > 0) report.set(agglomerationRate, totals.agglomerationRate);
  const double liquorVolume = LiquorProperties(inlet.stream.liquor, vessel.kinetics.laws()).standardVolume();
  if (liquorVolume > 0) report.set(yield, 1000 * laidDown * aluminaPerGibbsite / liquorVolume);

  checkTemperature(contents.temperature, report);
  const Conditions at = vessel.kinetics.conditions(contents.liquor, contents.temperature, contents.solids(), 0, 0);
  vessel.kinetics.reportDoubts(at, report);
  // The largest particles stay for their own retention, and meet what is held back.
  const double stay = totals.residenceTime * (vessel.retention.empty() ? 1 : vessel.retention.back());
  vessel.kinetics.gelation().diagnose(
      contents, stay * totals.agglomerationRate * meanRetention(vessel, contents.cells) / at.slurryFlow, vessel.stirred,
      report);
  if (!vessel.kinetics.deposits()) return;
  if (laidDown == 0 && at.headroom <= 0) {
    report.warn(fmt::format(
        "the liquor is undersaturated (A = {:.4g} g/L, A* = {:.4g} g/L), so gibbsite neither grows nor dissolves",
        at.assay.alumina, at.saturation));
  } else if (totals.stoppedAtSaturation) {
    report.warn("the given rate would take the liquor past saturation, so precipitation stops there");
  } else if (contents.solids() == 0) {
    report.warn(
        "no seed reaches it, and nothing grows without a surface. To cure it, give it a feed with solids, or return "
        "some of the solids that leave a classifier or a thickener");
  }
}

void reportOffline(const Vessel& vessel, const Inlet& inlet, UnitReport& report) {
  report.contents = inlet.stream;
  for (const Result* result : ownResults) report.set(*result, 0);
  vessel.kinetics.reportStirring(inlet.stream, report);
}

double withinFits(double temperature) {
  return std::clamp(temperature, lowestTemperature - 40, highestTemperature + 40);
}

}  // namespace gibbsflow
