#include "app/gui/canvas/geometry/arranging.hpp"

#include <algorithm>

#include "app/gui/canvas/geometry/space.hpp"
#include "app/gui/canvas/geometry/spots.hpp"

namespace gibbsflow::gui::pfd {
namespace {

constexpr double clearance = 2 * gridStep;  // between bodies: room for one stream

QRectF boundsOf(const Diagram& diagram, const Group& group) {
  QRectF bounds;
  for (const std::size_t unit : group.units) bounds |= placedShape(diagram.units[unit]).symbolBox();
  return bounds;
}

QPointF anchorOf(const QRectF& box, Alignment alignment) {
  if (alignment == Alignment::left || alignment == Alignment::top) return box.topLeft();
  if (alignment == Alignment::right || alignment == Alignment::bottom) return box.bottomRight();
  return box.center();
}

Space bodiesOutside(const Diagram& diagram, const Group& group) {
  Space bodies;
  for (std::size_t i = 0; i < diagram.units.size(); ++i) {
    if (!group.units.contains(i)) bodies.add(placedShape(diagram.units[i]).body);
  }
  return bodies;
}

}  // namespace

Shape placedShape(const Diagram::Unit& unit) {
  return unit.shape.placed(*unit.place);
}

void shift(Diagram& diagram, const Group& group, QPoint offset) {
  for (const std::size_t unit : group.units) {
    QPoint& at = diagram.units[unit].place->at;
    at = snapped(at + offset);
  }
  for (const std::size_t note : group.notes) diagram.notes[note].translate(offset);
  for (Diagram::Stream& stream : diagram.streams) {
    const bool carried = group.units.contains(stream.from) && group.units.contains(stream.to.value_or(stream.from));
    if (carried) stream.corners.translate(offset);
  }
}

void mirror(Diagram& diagram, const Group& group) {
  const int sum = snapped(2 * boundsOf(diagram, group).center().x());
  for (const std::size_t unit : group.units) {
    Placement& place = *diagram.units[unit].place;
    place = {{sum - place.at.x(), place.at.y()}, !place.mirrored};
  }
  for (Diagram::Stream& stream : diagram.streams) {
    if (!group.units.contains(stream.from) || !group.units.contains(stream.to.value_or(stream.from))) continue;
    for (QPoint& corner : stream.corners) corner.setX(sum - corner.x());
    if (stream.end) stream.end->rx() *= -1;
  }
}

void align(Diagram& diagram, const Group& group, Alignment alignment) {
  const QPoint line = snapped(anchorOf(boundsOf(diagram, group), alignment));
  for (const std::size_t unit : group.units) {
    const QPoint offset = snapped(line - anchorOf(placedShape(diagram.units[unit]).symbolBox(), alignment));
    shift(diagram, {{unit}}, alignment <= Alignment::right ? QPoint(offset.x(), 0) : QPoint(0, offset.y()));
  }
}

void spaceEvenly(Diagram& diagram, const Group& group, Qt::Orientation orientation) {
  if (group.units.size() < 3) return;
  const QPoint axis = orientation == Qt::Horizontal ? QPoint(1, 0) : QPoint(0, 1);
  const auto along = [&](std::size_t unit) { return dot(diagram.units[unit].place->at, axis); };
  std::vector<std::size_t> units(group.units.begin(), group.units.end());
  std::ranges::stable_sort(units, {}, along);
  int next = along(units.front());
  const int pitch = snapped((along(units.back()) - next) / static_cast<double>(units.size() - 1));
  for (const std::size_t unit : units) {
    shift(diagram, {{unit}}, axis * (next - along(unit)));
    next += pitch;
  }
}

QPoint snapToNeighbours(const Diagram& diagram, std::size_t unit, const Group& moving) {
  constexpr int reach = 400;
  struct Pull {
    int distance = reach;
    int step = 0;

    void offer(int from, int across) {
      if (std::abs(across) <= gridStep && from < distance) *this = {from, across};
    }
  } sideways, vertical;
  const Shape own = placedShape(diagram.units[unit]);
  const auto offerStream = [&vertical](const Shape& source, const Shape& destination, int sign) {
    for (const Nozzle& outlet : source.outlets) {
      if (outlet.out.x() == 0 || destination.inlets.empty()) continue;
      const QPoint offset = destination.inlets.front().gate - outlet.gate;
      if (dot(offset, outlet.out) >= 0) vertical.offer(offset.manhattanLength(), sign * offset.y());
    }
  };
  for (std::size_t i = 0; i < diagram.units.size(); ++i) {
    const QPoint offset = diagram.units[i].place->at - own.place.at;
    if (moving.units.contains(i) || offset.manhattanLength() > 2 * reach) continue;
    const Shape other = placedShape(diagram.units[i]);
    offerStream(own, other, 1);
    offerStream(other, own, -1);
    sideways.offer(offset.manhattanLength(), offset.x());
  }
  return {sideways.step, vertical.step};
}

QPoint wayOut(const Diagram& diagram, const Group& group) {
  const Space others = bodiesOutside(diagram, group);
  std::vector<QRectF> bodies;
  for (const std::size_t unit : group.units) bodies.push_back(grown(placedShape(diagram.units[unit]).body, clearance));
  for (int distance = 0;; distance += gridStep) {
    for (const QPoint way : {QPoint(0, 1), QPoint(1, 0), QPoint(0, -1), QPoint(-1, 0)}) {
      const auto isFree = [&](const QRectF& body) { return others.isFree(body.translated(way * distance)); };
      if (std::ranges::all_of(bodies, isFree)) return way * distance;
    }
  }
}

QPoint wayOutWithLabels(Diagram diagram, const Group& group) {
  for (Diagram::Unit& unit : diagram.units) unit.shape.body |= usualUnitLabel(unit.shape, unit.label);
  return wayOut(diagram, group);
}

bool overlaps(const Diagram& diagram, const Group& group) {
  Space bodies = bodiesOutside(diagram, group);
  return std::ranges::any_of(group.units, [&](std::size_t unit) {
    const QRectF body = placedShape(diagram.units[unit]).body;
    const bool clear = bodies.isFree(grown(body, gridStep + 1));
    bodies.add(body);
    return !clear;
  });
}

void makeRoom(Diagram& diagram, std::size_t unit, QLine segment) {
  Diagram::Unit& added = diagram.units[unit];
  const int facing = directionOf(segment.p1(), segment.p2()).x();
  if (facing != 0) {
    const int x =
        std::clamp(added.place->at.x(), std::min(segment.x1(), segment.x2()), std::max(segment.x1(), segment.x2()));
    added.place = {{snapped(x), segment.y1() - added.shape.inlets.front().gate.y()}, facing < 0};
  }
  shift(diagram, {{unit}}, wayOutWithLabels(diagram, {{unit}}));
}

}  // namespace gibbsflow::gui::pfd
