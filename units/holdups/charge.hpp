#pragma once

#include "core/model/flowsheet/unit.hpp"

namespace gibbsflow {

/// What a vessel holds when a run in time starts.
struct Charge {
  Stream cubicMetre;  ///< of slurry, in tonnes
  double level = 1;
};

/// Reads the group `initial`. A temperature that the vessel holds takes the place of the group's.
std::optional<Charge> readCharge(Parameters& in, std::optional<double> heldTemperature);

}  // namespace gibbsflow
