#pragma once

#include "core/dynamics/circuit.hpp"

namespace gibbsflow {

/// The state of a circuit whose streams are those of this steady solution. A hold-up that can only estimate its own,
/// as a pipe does, is run on its steady feed until it has settled. Throws UnitFailure.
std::vector<double> stateAtRest(Circuit& circuit, const Solution& steady);

/// The time in which a station's inflow would fill it; infinite if it has none, and 0 if it holds nothing.
double fillingTime(const Station& station, const Flowsheet& flowsheet);

}  // namespace gibbsflow
