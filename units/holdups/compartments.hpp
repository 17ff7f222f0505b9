#pragma once

#include "units/holdups/charge.hpp"
#include "units/holdups/compartment.hpp"

namespace gibbsflow {

/// A vessel's results at an instant. Its contents are those of the last compartment.
void reportInTime(const Vessel& vessel, const Inlet& inlet, std::span<const Compartment> compartments,
                  UnitReport& report);

/// Writes the charge into each compartment's rows, or else leaves them empty. Returns whether there is one.
bool chargeAll(const Shell& shell, const std::optional<Charge>& charge, std::span<double> state);

}  // namespace gibbsflow
