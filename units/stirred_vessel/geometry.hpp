#pragma once

#include "core/lattice/domain.hpp"
#include "core/lattice/forcing.hpp"
#include "units/stirred_vessel/shape.hpp"

// A vessel's shape on a lattice that is `cells` across.
namespace gibbsflow {

int cellsHigh(const VesselShape& shape, int cells);

/// The coarsest lattice that holds every part, and keeps them apart.
struct LeastCells {
  double across = 0;  ///< infinite if none does
  std::string part;   ///< that needs them
};
LeastCells leastCellsFor(const VesselShape& shape);
/// Throws InputError if the lattice is coarser than that.
void requireResolved(const VesselShape& shape, int cells);

lattice::Outline outlineOf(const VesselShape& shape, int cells);
/// Of all the impellers, which turn anticlockwise from above.
std::vector<lattice::Marker> markersOf(const VesselShape& shape, int cells, double reynolds);

}  // namespace gibbsflow
