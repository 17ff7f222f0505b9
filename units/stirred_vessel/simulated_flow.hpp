#pragma once

#include <string>

#include "units/stirred_vessel/shape.hpp"

namespace gibbsflow {

/// What a flowsheet needs of a simulated vessel. It holds for every size and speed with the same Reynolds number.
struct SimulatedFlow {
  /// The part of the volume, on average over time, that has about one dissipation.
  struct Bin {
    double share;
    double dissipation;  ///< ε/(N³ D²)
    double strain;       ///< the resolved √(2 Sij Sij), over N
  };

  std::string command;  ///< that made it
  VesselShape shape;
  int cells = 0;
  double reynolds = 0;
  double powerNumber = 0;  ///< from the torque
  std::vector<Bin> bins;

  double meanDissipation() const;
  /// The power number that ε alone adds up to.
  double dissipationNumber() const;

  Value json() const;
  /// These throw InputError.
  void save(const std::filesystem::path& path) const;
  static SimulatedFlow load(const std::filesystem::path& path);
};

SimulatedFlow readSimulatedFlow(Parameters& in);

/// The flows of the standard vessel that come with the program, by rising Reynolds number.
const std::vector<SimulatedFlow>& shippedFlows(ImpellerKind kind);

}  // namespace gibbsflow
