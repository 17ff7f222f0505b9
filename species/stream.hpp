#pragma once

#include <span>
#include <vector>

#include "species/liquor.hpp"

namespace gibbsflow {

/// A slurry on its way between two units. Flows are in t/h.
struct Stream {
  double temperature = 25;  ///< °C
  Liquor liquor;
  double boundSoda = 0;       ///< NaOH trapped in the solids, evenly over sizes
  std::vector<double> cells;  ///< gibbsite in each cell of the size grid

  static Stream empty(std::size_t cellCount) { return {.cells = std::vector<double>(cellCount)}; }

  double gibbsiteFlow() const;
  double solids() const { return gibbsiteFlow() + boundSoda; }
  double mass() const { return solids() + liquor.mass(); }
  /// m³/h of slurry at its temperature, by the default density law or by a project's.
  double volume() const;
  double volume(const LiquorLaws& laws) const;
  double heatCapacityFlow() const;  ///< Σ m cp, kW/K
  ElementAmounts elements() const;  ///< Mmol/h

  /// Becomes `share` of `whole`, reusing its own memory.
  void assignShare(const Stream& whole, double share);
  /// Adds `share` of the other's flows, and leaves the temperature alone.
  void addFlows(const Stream& other, double share = 1);
};

/// Σ m cp in kW/K of a liquor with this many t/h of solids.
double heatCapacityFlow(const Liquor& liquor, double solids, double temperature);

/// All that enters a unit, mixed. The heat capacity fit defines no enthalpy, so heat balances need the sum of
/// the streams' own m cp, which differs a little from the mixture's.
struct Inlet {
  Stream stream;
  double heatCapacityFlow = 0;  ///< kW/K
  std::vector<Inlet> named;     ///< of a unit with named inlets: what enters each of them, mixed on its own
};

/// Which of a unit's named inlets each of its entering streams goes to.
struct InletPorts {
  std::size_t count = 0;              ///< none for a unit with one plain inlet
  std::vector<std::size_t> ofStream;  ///< empty then too
};

/// Mixes without a heat effect: Σ m cp (T_stream − T) = 0. `mixed` already has the right number of cells.
void mix(std::span<const Stream* const> streams, Inlet& mixed);
/// The same, and each named inlet's streams apart.
void mix(std::span<const Stream* const> streams, const InletPorts& ports, Inlet& mixed);

}  // namespace gibbsflow
