#include "units/stirred_vessel/geometry.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "core/base/messages/message.hpp"

namespace gibbsflow {
namespace {

using lattice::Marker;
using lattice::Point;
using std::numbers::pi;

constexpr double markerSpacing = 0.8;  // in cells, at most

/// The force of a marker is spread over a cell on each side, so a blade acts as if it were larger. The outermost
/// markers therefore stand this many cells inside its edges. Half a cell is enough where viscosity rules the flow
/// between cells, or where the blade meets the liquid edge on. An upright blade in fast flow sheds vortices from its
/// edges and needs more, by distances that are calibrated on the measured power numbers.
struct Inset {
  /// `cellReynolds` is the tip speed times a cell, over ν.
  Inset(double cellReynolds, double pitch) {
    constexpr double viscousUpTo = 1;
    constexpr double fastFrom = 20;
    constexpr double viscousInset = 0.5;
    const double fast = std::clamp(std::log(cellReynolds / viscousUpTo) / std::log(fastFrom / viscousUpTo), 0.0, 1.0);
    const double shedding = fast * std::sin(pitch * pi / 180);
    edge = std::lerp(viscousInset, edge, shedding);
    tip = std::lerp(viscousInset, tip, shedding);
  }

  double edge = 0.7;
  double tip = 1.4;
};

// Of a Rushton turbine, over its diameter.
constexpr double discRadius = 0.375;
constexpr double bladeRoot = 0.25;

/// Where markers stand, from the first to the last.
std::vector<double> spread(double from, double to) {
  const double span = to - from;
  if (span <= 0) return {(from + to) / 2};
  const int gaps = static_cast<int>(std::ceil(span / markerSpacing));
  std::vector<double> places;
  for (int i = 0; i <= gaps; ++i) places.push_back(from + span * i / gaps);
  return places;
}

void addBlades(const VesselShape::Impeller& impeller, int cells, const Inset& inset, std::vector<Marker>& markers) {
  const double diameter = impeller.diameter * cells;
  const double root = impeller.kind == ImpellerKind::rushton ? bladeRoot * diameter : 0;
  const double width = impeller.bladeWidth * diameter;
  // The blade along +x moves toward +y, and pumps down if its upper edge leads.
  const double tilt = (impeller.pumpsUp ? 180 - impeller.pitch : impeller.pitch) * pi / 180;
  const Point across{0, std::cos(tilt), std::sin(tilt)};
  const Point normal{0, across.z, -across.y};
  const std::vector<double> radii = spread(root + inset.edge, diameter / 2 - inset.tip);
  const std::vector<double> offsets = spread(inset.edge - width / 2, width / 2 - inset.edge);
  const double area = (diameter / 2 - root) * width / static_cast<double>(radii.size() * offsets.size());
  for (int blade = 0; blade < impeller.blades; ++blade) {
    const double cosine = std::cos(2 * pi * blade / impeller.blades);
    const double sine = std::sin(2 * pi * blade / impeller.blades);
    for (const double radius : radii) {
      for (const double offset : offsets) {
        const Point place = Point{radius, 0, impeller.clearance * cells} + across * offset;
        markers.push_back({place.turned(cosine, sine), normal.turned(cosine, sine), area});
      }
    }
  }
}

void addDisc(const VesselShape::Impeller& impeller, int cells, const Inset& inset, std::vector<Marker>& markers) {
  const double edge = discRadius * impeller.diameter * cells;
  const std::vector<double> radii = spread(markerSpacing / 2, edge - inset.edge);
  for (std::size_t ring = 0; ring < radii.size(); ++ring) {
    const double inner = ring == 0 ? 0 : (radii[ring - 1] + radii[ring]) / 2;
    const double outer = ring + 1 == radii.size() ? edge : (radii[ring] + radii[ring + 1]) / 2;
    const int count = static_cast<int>(std::ceil(2 * pi * radii[ring] / markerSpacing));
    for (int i = 0; i < count; ++i) {
      const double angle = 2 * pi * i / count;
      markers.push_back({{radii[ring] * std::cos(angle), radii[ring] * std::sin(angle), impeller.clearance * cells},
                         {0, 0, 1},
                         pi * (outer * outer - inner * inner) / count});
    }
  }
}

/// Whether the way between two places crosses the half-plane y = 0, x ≥ `from`.
bool crossesPlate(const Point& a, const Point& b, double from) {
  constexpr double nudge = 1e-6;  // puts a cell centre that lies on the plate on one side of it, whatever the rounding
  return (a.y > nudge) != (b.y > nudge) && a.x + (b.x - a.x) * a.y / (a.y - b.y) > from - nudge;
}

}  // namespace

int cellsHigh(const VesselShape& shape, int cells) {
  return static_cast<int>(std::lround(shape.height * cells));
}

LeastCells leastCellsFor(const VesselShape& shape) {
  double needed = 0;
  std::string reason;
  const auto require = [&](double length, double leastCells, std::string what) {
    if (leastCells / length <= needed) return;
    needed = leastCells / length;
    reason = std::move(what);
  };
  constexpr double gap = 1.5;  // keeps the cells that a marker forces on its own side of a wall
  require(shape.height, lattice::widestVector, "the height of the liquid");
  const auto& tube = shape.draughtTube;
  for (std::size_t i = 0; i < shape.impellers.size(); ++i) {
    const VesselShape::Impeller& impeller = shape.impellers[i];
    const std::string name = shape.impellers.size() == 1 ? "the impeller" : fmt::format("impeller {}", i + 1);
    const double low = impeller.clearance - impeller.reach();
    const double high = impeller.clearance + impeller.reach();
    const double tip = std::hypot(1, impeller.bladeWidth * std::cos(impeller.pitch * pi / 180)) * impeller.diameter / 2;
    const double wall = 0.5 - (shape.baffles > 0 ? shape.baffleWidth : 0);
    require(impeller.bladeWidth * impeller.diameter, 1, "the blades of " + name);
    require(std::max(wall - tip, 0.0), gap, "the gap between " + name + " and the wall or the baffles");
    require(low - shape.bottomAt(impeller.diameter / 2), gap, "the gap under " + name);
    require(shape.height - high, gap, "the liquid over " + name);
    if (tube && high > tube->bottom && low < tube->top)
      require(std::max(tube->diameter / 2 - tip, 0.0), 1, "the gap between " + name + " and the draught tube");
  }
  if (tube) {
    require(shape.height - tube->top, 2, "the liquid over the draught tube");
    require(tube->bottom - shape.bottomAt(tube->diameter / 2), 2, "the gap under the draught tube");
  }
  return {std::ceil(needed), reason};
}

void requireResolved(const VesselShape& shape, int cells) {
  const auto [needed, reason] = leastCellsFor(shape);
  if (cells >= needed) return;
  throw InputError("cells", fmt::format("{} cells across are too few for {}; {}", cells, reason,
                                        std::isfinite(needed) ? fmt::format("it takes {:.0f}", needed)
                                                              : "the corners of its blades leave none"));
}

lattice::Outline outlineOf(const VesselShape& shape, int cells) {
  const double radius = cells / 2.0;
  lattice::Outline outline{.width = cells, .height = cellsHigh(shape, cells)};
  outline.inside = [=](const Point& place) { return place.radius() < radius; };
  outline.baffled = [count = shape.baffles, from = radius - shape.baffleWidth * cells](const Point& a, const Point& b) {
    if (std::max(a.radius(), b.radius()) < from - 1) return false;
    for (int baffle = 0; baffle < count; ++baffle) {
      const double cosine = std::cos(2 * pi * baffle / count);
      const double sine = std::sin(2 * pi * baffle / count);
      if (crossesPlate(a.turned(cosine, sine), b.turned(cosine, sine), from)) return true;
    }
    return false;
  };
  if (shape.coneHeight > 0)
    outline.bottom = [=](const Point& place) { return shape.bottomAt(place.radius() / cells) * cells; };
  if (shape.draughtTube) {
    outline.walled = [tube = *shape.draughtTube, cells](const Point& a, const Point& b) {
      const double height = (a.z + b.z) / 2 / cells;
      const double wall = tube.diameter * cells / 2;
      return height >= tube.bottom && height <= tube.top && (a.radius() < wall) != (b.radius() < wall);
    };
  }
  return outline;
}

std::vector<Marker> markersOf(const VesselShape& shape, int cells, double reynolds) {
  std::vector<Marker> markers;
  for (const VesselShape::Impeller& impeller : shape.impellers) {
    const Inset inset(pi * reynolds / (shape.impellers.front().diameter * cells), impeller.pitch);
    addBlades(impeller, cells, inset, markers);
    if (impeller.kind == ImpellerKind::rushton) addDisc(impeller, cells, inset, markers);
  }
  return markers;
}

}  // namespace gibbsflow
