#pragma once

#include "core/lattice/domain.hpp"
#include "core/lattice/forcing.hpp"
#include "units/stirred_vessel/shape.hpp"

// A vessel's shape on a lattice that is `cells` across.
namespace gibbsflow {

int cellsHigh(const VesselShape& shape, int cells);

/// Throws InputError if the lattice is too coarse to hold some part, or to keep two apart.
void requireResolved(const VesselShape& shape, int cells);

lattice::Outline outlineOf(const VesselShape& shape, int cells);
/// Of all the impellers, which turn anticlockwise from above.
std::vector<lattice::Marker> markersOf(const VesselShape& shape, int cells, double reynolds);

}  // namespace gibbsflow
