#pragma once

#include <optional>
#include <span>

#include "app/gui/canvas/geometry/space.hpp"

namespace gibbsflow::gui::pfd {

/// The route through corners set by hand, with its first and last stretched to meet the outlet and the inlet that
/// lies nearest. None if it would double back or pass through a body, as it may once a unit has moved.
std::optional<Route> fitRoute(const Route& corners, const Nozzle& outlet, std::span<const Nozzle> inlets,
                              const Space& bodies);

/// The route with one segment moved sideways to pass through `point`. The ends stay, on stubs of these lengths.
Route withSegmentAt(Route route, qsizetype segment, QPoint point, int outletStub, int inletStub);

Route cornersOf(const Route& route);

}  // namespace gibbsflow::gui::pfd
