#pragma once

#include "core/lattice/flow.hpp"

namespace gibbsflow::lattice {

/// A small piece of a thin surface, wetted on both sides. Neighbouring markers should be under a cell apart.
struct Marker {
  Point place;
  Point normal;
  double area;
};

/// Thin surfaces that turn about the vertical axis, imposed by forces at markers between the cells.
///
/// Velocities are interpolated, and forces spread, linearly over the eight nearest cells. Along its normal a marker
/// stops the liquid. Along the surface it only exerts friction, since at a high Reynolds number the boundary layer is
/// far thinner than a cell, and stopping whole cells would make a bluff body of a thin blade.
class Rotor {
 public:
  /// What the surfaces do to the liquid in one step.
  struct Effort {
    double torque = 0;
    double work = 0;  ///< what reaches the cells; the rest of torque · speed is lost in the slip along the surfaces
  };

  /// The markers must stay among the domain's cells as they turn.
  Rotor(const Domain& domain, double viscosity, std::vector<Marker> markers);

  /// Finds the forces for the flow's coming step, with the markers turned by `angle`, at `speed` radians a step.
  Effort push(Flow& flow, double angle, double speed);
  const ForcedCells& forced() const { return forced_; }

 private:
  struct Placed {
    Marker marker;
    std::array<int, 8> cells;
    std::array<float, 8> weights;
  };
  /// The markers' area in a cell: in all, and as seen along each axis.
  struct Crowding {
    double area = 0;
    Point facing;
  };

  void place(double angle);
  int forcedCell(int column, int z);
  Point forceAt(const Placed& placed, double speed) const;

  const Domain& domain_;
  double viscosity_;
  std::vector<Marker> markers_;
  std::vector<Placed> placed_;
  ForcedCells forced_;
  std::vector<Crowding> crowding_;  // beside forced_.cells
};

}  // namespace gibbsflow::lattice
