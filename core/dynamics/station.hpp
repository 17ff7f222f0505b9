#pragma once

#include "core/model/flowsheet/flowsheet.hpp"
#include "core/model/flowsheet/hold_up.hpp"

namespace gibbsflow {

/// The level at which a vessel starts to overflow. One that stands still at 1 must not seem to cross it.
inline constexpr double brim = 1 + 1e-9;

/// A unit during a run in time.
struct Station {
  /// Mixes its inlets from the flowsheet's streams, and writes its outlets there. Throws UnitFailure, naming the unit.
  void run(std::span<Stream> streams);
  void respond(const Inlet& entering, std::span<Stream> outlets);
  void gather(std::span<const Stream> streams, Inlet& mixed) const;
  /// Gives its part of the circuit's state to its hold-up. Throws UnitFailure, naming the unit.
  void hold(std::span<const double> state);
  bool spills() const { return holdUp && holdUp->turnover() > 0; }
  UnitReport report(std::span<const Stream> streams) const;

  template <typename Each>
  std::span<Each> outletsIn(std::span<Each> streams) const {
    return streams.subspan(placed->firstOutlet, placed->outletNames.size());
  }
  template <typename Each>
  std::span<Each> partOf(std::span<Each> state) const {
    return state.subspan(offset, size);
  }

  std::size_t unit = 0;
  const PlacedUnit* placed = nullptr;
  std::shared_ptr<const Unit> model;
  std::unique_ptr<HoldUp> holdUp;  ///< null if it acts at once
  std::size_t offset = 0;          ///< of its state in the circuit's
  std::size_t size = 0;
  Regime regime = Regime::filling;
  bool closed = false;  ///< it never overflows
  Inlet inlet;
  Inlet outflow;
};

}  // namespace gibbsflow
