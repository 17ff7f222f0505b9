#pragma once

#include "core/model/flowsheet/hold_up.hpp"
#include "units/holdups/charge.hpp"
#include "units/vessels/vessel.hpp"

// What the standard units hold in time. Each hold-up points into its unit.
namespace gibbsflow {

/// One well-mixed compartment, with a share of the feed going round it.
std::unique_ptr<HoldUp> tankHoldUp(const Unit& tank, const Vessel& vessel, double bypass);

/// A row of compartments, in plug flow or with axial dispersion.
std::unique_ptr<HoldUp> pipeHoldUp(const Vessel& vessel, std::optional<double> peclet);

/// The optional `volume` of a unit that otherwise acts at once: a well-mixed hold-up of all that enters it, in which
/// nothing reacts.
class Buffer {
 public:
  explicit Buffer(Parameters& in);

  /// Null without a volume.
  std::unique_ptr<HoldUp> holdUp(const SizeGrid& grid) const;
  /// At a steady state.
  void report(const Inlet& inlet, UnitReport& report) const;

 private:
  std::optional<double> volume_;
  std::optional<Charge> charge_;
  LiquorLaws laws_;
};

}  // namespace gibbsflow
