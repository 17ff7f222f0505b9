#include "app/gui/canvas/geometry/hand_route.hpp"

namespace gibbsflow::gui::pfd {
namespace {

/// `point`, moved sideways onto the line through `on` in the direction `along`.
QPoint ontoLine(QPoint point, QPoint on, QPoint along) {
  return along.x() != 0 ? QPoint(point.x(), on.y()) : QPoint(on.x(), point.y());
}

bool leaves(const Nozzle& nozzle, QPoint next) {
  return directionOf(nozzle.at, next) == nozzle.out && dot(next - nozzle.gate, nozzle.out) >= 0;
}

bool isSound(const Route& route, const Nozzle& outlet, const Nozzle& inlet, const Space& bodies) {
  if (route.size() < 2 || !leaves(outlet, route[1]) || !leaves(inlet, route[route.size() - 2])) return false;
  for (qsizetype i = 0; i + 1 < route.size(); ++i) {
    if (directionOf(route[i], route[i + 1]).manhattanLength() != 1) return false;
  }
  Route outside = route;
  outside.front() = outlet.gate;
  outside.back() = inlet.gate;
  return bodies.isFree(outside, 1);
}

}  // namespace

std::optional<Route> fitRoute(const Route& corners, const Nozzle& outlet, std::span<const Nozzle> inlets,
                              const Space& bodies) {
  if (corners.empty()) return std::nullopt;
  std::optional<Route> best;
  int leastStretch = 0;
  for (const Nozzle& inlet : inlets) {
    Route route = corners;
    route.front() = ontoLine(route.front(), outlet.at, outlet.out);
    route.back() = ontoLine(route.back(), inlet.at, inlet.out);
    const int stretch = (route.back() - corners.back()).manhattanLength();
    route.prepend(outlet.at);
    route = simplified(route << inlet.at);
    if ((best && stretch >= leastStretch) || !isSound(route, outlet, inlet, bodies)) continue;
    best = route;
    leastStretch = stretch;
  }
  return best;
}

Route withSegmentAt(Route route, qsizetype segment, QPoint point, int outletStub, int inletStub) {
  const QPoint along = directionOf(route[segment], route[segment + 1]);
  if (segment + 2 == route.size()) route.insert(segment + 1, 2, snapped(route.back() - along * inletStub));
  if (segment == 0) {
    route.insert(1, 2, snapped(route.front() + along * outletStub));
    segment = 2;
  }
  for (const qsizetype end : {segment, segment + 1}) route[end] = ontoLine(route[end], point, along);
  return simplified(route);
}

Route cornersOf(const Route& route) {
  return route.size() > 2 ? Route(route.mid(1, route.size() - 2)) : Route();
}

}  // namespace gibbsflow::gui::pfd
