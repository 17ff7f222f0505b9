#include "core/dynamics/rest.hpp"

#include <algorithm>

#include "core/dynamics/integrator.hpp"

namespace gibbsflow {

double fillingTime(const Station& station, const Flowsheet& flowsheet) {
  if (!station.holdUp) return 0;
  const double flow = station.inlet.stream.volume(flowsheet.laws());
  return flow > 0 ? station.holdUp->capacity() / flow : HUGE_VAL;
}

std::vector<double> stateAtRest(Circuit& circuit, const Solution& steady) {
  // Only the end of the way counts, and by then the steps are so long that each is one of Newton's.
  constexpr double fillings = 1000;
  constexpr double tolerance = 1e-4;
  std::vector<std::size_t> estimated;
  std::vector<double> state = circuit.restingState(&estimated);
  for (const std::size_t unit : estimated) {
    Circuit alone(circuit.flowsheet(),
                  {circuit.grid(), {unit}, circuit.flows().streams(), circuit.parameters().inUse(), &steady, true});
    const std::vector<double> estimate = alone.restingState();
    const double end = fillings * fillingTime(alone.stations().front(), *circuit.flowsheet());
    Integrator integrator(alone, estimate, {.end = end, .tolerance = tolerance});
    while (integrator.time() < end) integrator.step();
    integrator.stateAt(end, std::ranges::find(circuit.stations(), unit, &Station::unit)->partOf(std::span(state)));
  }
  return state;
}

}  // namespace gibbsflow
