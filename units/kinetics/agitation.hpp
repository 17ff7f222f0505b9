#pragma once

#include "core/model/flowsheet/unit.hpp"

// Orthokinetic agglomeration in a stirred vessel, after Hollander and others. SI units, with speeds in rev/s.
namespace gibbsflow {

struct TankFlow;

struct Agitation {
  struct Zone {
    double volume;  ///< share of the vessel
    double power;   ///< share of the power
  };

  double volume = 1;
  double powerNumber = 5;
  double speed = 1;
  double diameter = 1;
  double kinematicViscosity = 1e-6;
  std::vector<Zone> zones{{1, 1}};
  bool followsLiquor = false;  ///< whether `kinematicViscosity` only stands in for that of the vessel's own liquor
  std::shared_ptr<const TankFlow> flow;  ///< if there is one, it takes the place of the zones

  double reynolds() const { return speed * diameter * diameter / kinematicViscosity; }
  double tipSpeed() const;
  /// The mean, ε = Po N³ D⁵/V.
  double dissipation() const;
  /// √(ε/ν)
  double shearRate() const;
};

/// The impeller of the standard vessel, which is as high as it is wide, is a third of its width.
double standardImpellerDiameter(double volume);

/// Reads an `agitation` group; nothing if it is left out.
std::optional<Agitation> readAgitation(Parameters& in, double volume);

std::vector<Result> agitationResults();
void reportAgitation(const Agitation& agitation, UnitReport& report);

enum class ScaleUpRule { reynolds, dissipation, tipSpeed };

/// A vessel of the same shape and another volume, with the speed that keeps one figure as it was.
Agitation scaleUp(const Agitation& base, double volume, ScaleUpRule rule);

/// The rate at which particles of one size collide and are cemented.
struct Cementation {
  double size = 10e-6;
  double fitUnit = 1e-15;  ///< m³/s; the source gives no unit for its fit, and this one is inferred
  bool refined = false;
  double meanShear = 0;  ///< γ, of the mean flow

  /// βc in m³/s, at a turbulent shear rate √(ε/ν).
  double collisionConstant(double shearRate) const;
  /// β0 in m³/s, from a fit to Mumtaz's efficiency for calcium oxalate. It peaks at βc = 11.7 units.
  double cemented(double collisionConstant) const;
  /// β0 weighted by volume, over the vessel's simulated flow or else its zones.
  double observed(const Agitation& agitation) const;
};

Cementation readCementation(Parameters& in);

}  // namespace gibbsflow
