#include "units/holdups/compartments.hpp"

#include <algorithm>

namespace gibbsflow {

void reportInTime(const Vessel& vessel, const Inlet& inlet, std::span<const Compartment> compartments,
                  UnitReport& report) {
  VesselTotals totals;
  double volume = 0;
  for (const Compartment& compartment : compartments) {
    totals.add(compartment.totals());
    volume += compartment.volume();
  }
  const Compartment& last = compartments.back();
  const double outflow = last.turnover() * last.volume();
  totals.residenceTime = outflow > 0 ? volume / outflow : 0;
  reportVessel(vessel, inlet, last.contents(), totals, report);
  report.turnover = last.turnover();
  for (UnitReport::Entry& entry : report.results) {
    if (entry.key == vesselLevel.key) entry.value = volume / vessel.volume;
    if (entry.key == vesselResidenceTime.key && !(outflow > 0)) entry.value.reset();
  }
}

bool chargeAll(const Shell& shell, const std::optional<Charge>& charge, std::span<double> state) {
  const std::size_t rows = tangent::firstCell + shell.grid->cellCount();
  const Stream nothing = Stream::empty(shell.grid->cellCount());
  for (std::size_t first = 0; first < state.size(); first += rows) {
    fillWith(charge ? charge->cubicMetre : nothing, charge ? charge->level * shell.capacity : 0, *shell.laws,
             state.subspan(first, rows));
  }
  return charge.has_value();
}

}  // namespace gibbsflow
