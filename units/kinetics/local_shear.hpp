#pragma once

#include "units/kinetics/agitation.hpp"
#include "units/stirred_vessel/simulated_flow.hpp"

// Agglomeration in a vessel whose flow has been simulated.
namespace gibbsflow {

/// The shear in one part of a vessel, in 1/s.
struct LocalShear {
  double share;     ///< of the volume
  double rate;      ///< √(ε/ν)
  double resolved;  ///< the strain rate of the simulated flow itself; the rest of ε is in smaller eddies
};

struct TankFlow {
  /// That of the simulated shape, in a vessel of this volume.
  double impellerDiameter(double volume) const;

  std::vector<SimulatedFlow> flows;  ///< of one shape, by rising Reynolds number
  bool fullPower = true;             ///< whether ε is scaled up until it adds up to the impeller's power
  bool fromFile = false;
};

/// Reads the keys `flow` and `flow_power` of an agitation. Null if it names no flow.
std::shared_ptr<const TankFlow> readTankFlow(Parameters& in, ImpellerKind impeller);

/// Of an agitation that has a flow. Between two simulated flows it is their mixture, linear in log Re.
std::vector<LocalShear> localShears(const Agitation& agitation);

/// Where an agitation differs from the vessel that its flow was simulated in.
std::vector<Message> flowNotes(const Agitation& agitation);

/// β0 in m³/s. The refined constant takes the resolved strain for γ, and only the smaller eddies for ε.
double cementedAt(Cementation law, const LocalShear& shear);

/// Why particles of the law's size would not follow the liquid, as the model needs; or nothing.
std::string particleDoubt(const Cementation& law, const Agitation& agitation);

}  // namespace gibbsflow
