#include "units/holdups/charge.hpp"

#include <fmt/core.h>

#include "units/common.hpp"
#include "units/feed_parts.hpp"

namespace gibbsflow {

std::optional<Charge> readCharge(Parameters& in, std::optional<double> heldTemperature) {
  Parameters initial = in.optionalGroup("initial", "What it holds when a run in time starts; otherwise it is empty");
  const std::optional<double> temperature = initial.optionalNumber(
      temperatureParameter("temperature", "Of the contents; the vessel's own, or else 25 °C, if not given")
          .example(70));
  Charge charge;
  charge.level =
      initial.number(Number("level", dim::fraction, "Share of the volume that is filled").between(0, 1).byDefault(1));
  Stream& slurry = charge.cubicMetre;
  slurry.temperature = heldTemperature.value_or(temperature.value_or(slurry.temperature));
  initial.when(initial.active(), "with the group", [&] {
    constexpr double thickest = 2000;
    slurry.cells.resize(in.grid().cellCount());
    Parameters liquor = initial.group("liquor", "Bayer liquor; water if nothing is given");
    slurry.liquor = readComposition(liquor);
    Parameters solids = initial.optionalGroup("solids", "Gibbsite");
    const double concentration = solids.number(
        Number("concentration", dim::concentration, "Solids per litre of slurry").between(0, thickest).example(100));
    readSolidsOf(solids, concentration / 1000, slurry);
    if (!initial.sound()) return;
    const double liquorVolume = LiquorProperties(slurry.liquor, in.laws()).volume(slurry.temperature);
    slurry.liquor = slurry.liquor.scaled((1 - slurry.solids() / gibbsiteDensity) / liquorVolume);
    if (temperature && *temperature != slurry.temperature) {
      initial.warn("temperature",
                   fmt::format("it has no effect, since the vessel is held at {:.6g} °C", *heldTemperature),
                   Severity::notice);
    }
  });
  return initial.active() ? std::optional(std::move(charge)) : std::nullopt;
}

}  // namespace gibbsflow
