#include "core/dynamics/passage.hpp"

#include <algorithm>
#include <cmath>

#include "core/dynamics/flows.hpp"
#include "core/model/formulas/formulas.hpp"

namespace gibbsflow {
namespace {

/// Of the time that a tracer takes. Both add up along a row.
struct Arrival {
  double nearlyAll() const { return mean + 2 * std::sqrt(variance); }

  double mean = 0;
  double variance = 0;
};

}  // namespace

Residence residenceIn(std::size_t unit, const Solution& steady) {
  const Flowsheet& flowsheet = *steady.flowsheet;
  std::shared_ptr<const Unit> model = flowsheet.units()[unit].model;
  if (!model->holdUp()) return {};
  if (std::ranges::count(flowsheet.formulas().all(), unit, &Formula::unit) > 0)
    model = flowsheet.buildUnit(unit, flowsheet.grid(), steady.formulaValues);
  const std::unique_ptr<HoldUp> holdUp = model->holdUp();
  double flow = 0;
  for (const std::size_t inlet : flowsheet.units()[unit].inlets) flow += steady.streams[inlet].volume(flowsheet.laws());
  return {holdUp->online() && flow > 0 ? holdUp->capacity() / flow : 0, holdUp->sharpness()};
}

double passageTime(const Solution& steady) {
  const Flowsheet& flowsheet = *steady.flowsheet;
  std::vector<Arrival> arrivals(steady.streams.size());
  double longest = 0;
  for (const Part& part : splitIntoParts(networkOf(flowsheet))) {
    for (const std::size_t u : part.units) {
      const PlacedUnit& unit = flowsheet.units()[u];
      Arrival latest;
      for (const std::size_t inlet : unit.inlets) {
        if (steady.streams[inlet].mass() > 0 && arrivals[inlet].nearlyAll() > latest.nearlyAll())
          latest = arrivals[inlet];
      }
      const auto [hours, sharpness] = residenceIn(u, steady);
      latest.mean += hours;
      latest.variance += hours * hours / sharpness;
      std::fill_n(&arrivals[unit.firstOutlet], unit.outletNames.size(), latest);
      longest = std::max(longest, latest.nearlyAll());
    }
  }
  return longest;
}

}  // namespace gibbsflow
