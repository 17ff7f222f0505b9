#include "app/gui/canvas/geometry/spots.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace gibbsflow::gui::pfd {
namespace {

constexpr double labelGap = 4;
constexpr int arrowLength = 20;
constexpr double arrowHalfWidth = 7;
constexpr QPoint up(0, -1);
constexpr QPoint down(0, 1);

/// A box on one side of another, or off its corner if `side` is a diagonal.
QRectF beside(const QRectF& box, QPoint side, QSizeF size, double gap) {
  const QPointF reach((box.width() + size.width()) / 2 + gap, (box.height() + size.height()) / 2 + gap);
  return centredBox(box.center() + QPointF(side.x() * reach.x(), side.y() * reach.y()), size);
}

/// Tries each side and then each corner, at growing distances.
std::optional<QRectF> findAround(const QRectF& box, const std::array<QPoint, 4>& sides, QSizeF size, int rings,
                                 const IsFree& isFree) {
  const int ahead = std::ranges::find_if(sides, [](QPoint side) { return side.x() != 0; })->x();
  for (int ring = 0; ring < rings; ++ring) {
    const double gap = labelGap + ring * gridStep;
    for (const QPoint side : sides) {
      if (const QRectF spot = beside(box, side, size, gap); isFree(spot)) return spot;
    }
    for (const QPoint corner : {QPoint(ahead, 1), QPoint(ahead, -1), QPoint(-ahead, 1), QPoint(-ahead, -1)}) {
      const QPointF inwards(-corner.x() * std::max(0.0, box.width() / 2 - labelGap), 0);
      if (const QRectF spot = beside(box, corner, size, gap).translated(inwards); isFree(spot)) return spot;
    }
  }
  return std::nullopt;
}

Exit exitAt(const Nozzle& outlet, QPoint offset) {
  const bool straight = offset == outlet.out * offset.manhattanLength();
  const QPoint heading = straight          ? outlet.out
                         : offset.x() != 0 ? directionOf({}, {offset.x(), 0})
                                           : directionOf({}, offset);
  const QPoint tip = outlet.gate + offset;
  const QPointF across = QPointF(heading.transposed()) * arrowHalfWidth;
  Exit exit{{tip, -heading, tip - heading * (arrowLength + gridStep)},
            boxAround(tip - heading * arrowLength - across, tip + across, 0)};
  if (straight) exit.route = Route({outlet.at, tip});
  return exit;
}

std::vector<QPoint> exitOffsets(const Nozzle& outlet, int facing, bool declared) {
  constexpr int furthest = 300;
  const int shortest = declared ? arrowLength + gridStep : arrowLength;
  const QPoint side = outlet.out.x() != 0 ? down : QPoint(facing, 0);
  std::vector<QPoint> offsets;
  for (int length = shortest; length <= 2 * shortest; length += gridStep) offsets.push_back(outlet.out * length);
  for (int ring = 4 * gridStep; ring <= furthest; ring += 2 * gridStep) {
    for (const int ahead : {ring / 4, ring, -ring}) {
      for (const int sign : {1, -1}) offsets.push_back(snapped(outlet.out * ahead + side * (sign * ring)));
    }
    offsets.push_back(outlet.out * ring);
  }
  return offsets;
}

bool labelExit(Exit& exit, QSizeF size, int facing, int rings, const IsFree& isFree) {
  const QPoint heading = -exit.tip.out;
  const QPoint side = heading.x() != 0 ? up : QPoint(facing, 0);
  const QRectF stem = exit.route.empty() ? boxAround(exit.tip.at, exit.tip.gate + exit.tip.out * gridStep, labelGap)
                                         : boxAround(exit.route.front(), exit.route.back(), labelGap);
  const std::array sides =
      heading.x() != 0 ? std::array{heading, side, -side, heading} : std::array{side, heading, -side, heading};
  const auto clear = [&](const QRectF& spot) { return !spot.intersects(stem) && isFree(spot); };
  const std::optional<QRectF> spot = findAround(exit.arrow, sides, size, rings, clear);
  exit.label = spot.value_or(beside(exit.arrow, heading, size, labelGap));
  return spot.has_value();
}

/// From the middle of a segment outwards, on either side.
std::optional<QRectF> findAlong(QPoint from, QPoint to, QSizeF size, bool mayOverhang, const IsFree& isFree) {
  constexpr int mostShifts = 24;
  const QPoint along = directionOf(from, to);
  const bool level = along.x() != 0;
  const double slack = ((to - from).manhattanLength() - (level ? size.width() : size.height())) / 2;
  if (slack < 0 && !mayOverhang) return std::nullopt;
  const double reach = mayOverhang ? (to - from).manhattanLength() / 2.0 : slack;
  const double stride = std::max(5.0, reach / mostShifts);
  for (int step = 0; step * stride <= reach; ++step) {
    for (const QPoint side : level ? std::array{up, down} : std::array{QPoint(1, 0), QPoint(-1, 0)}) {
      for (const int sign : {-1, 1}) {
        const QPointF at = QPointF(from + to) / 2 + QPointF(along) * (sign * step * stride);
        if (const QRectF spot = beside({at, at}, side, size, level ? labelGap : labelGap + 3); isFree(spot))
          return spot;
      }
    }
  }
  return std::nullopt;
}

}  // namespace

std::vector<QRectF> approaches(const Shape& shape, std::size_t inletCount) {
  std::vector<QRectF> boxes;
  const auto add = [&boxes](const Nozzle& nozzle) {
    boxes.push_back(boxAround(nozzle.at, nozzle.gate + nozzle.out * gridStep, 3));
  };
  std::ranges::for_each(shape.outlets, add);
  if (!shape.inletNames.empty()) inletCount = shape.inlets.size();
  std::for_each_n(shape.inlets.begin(), std::min(inletCount, shape.inlets.size()), add);
  return boxes;
}

std::optional<QRectF> findLabelAround(const QRectF& owner, int facing, QSizeF size, const IsFree& isFree) {
  constexpr int rings = 12;
  return findAround(owner, {down, up, QPoint(facing, 0), QPoint(-facing, 0)}, size, rings, isFree);
}

std::optional<QRectF> findUnitLabel(const Shape& shape, QSizeF size, const IsFree& isFree) {
  return findLabelAround(shape.symbolBox(), shape.facing(), size, isFree);
}

QRectF usualUnitLabel(const Shape& shape, QSizeF size) {
  return beside(shape.body, down, size, labelGap);
}

Exit findExit(const Shape& shape, const Diagram::Stream& stream, const Space& taken, const Space& ways) {
  const Nozzle& outlet = shape.outlets[stream.outlet];
  const IsFree isFree = [&](const QRectF& box) { return taken.isFree(grown(box, 2)) && ways.isFree(box); };
  const auto isOpen = [&](const Exit& exit) {
    const QPoint pastApproach = outlet.gate + outlet.out * (gridStep + 6);
    if (exit.route.empty()) return isFree(grown(exit.arrow, 3) | boxAround(exit.tip.gate, exit.tip.gate, gridStep));
    return taken.isFree(grown(exit.arrow, 2)) && taken.isFree(boxAround(outlet.gate, exit.tip.at, 2)) &&
           ways.isFree(boxAround(pastApproach, exit.tip.at, 2));
  };
  if (stream.end && stream.end->manhattanLength() >= arrowLength) {
    Exit exit = exitAt(outlet, *stream.end);
    if (!exit.route.empty() && !taken.isFree(boxAround(outlet.gate, exit.tip.at, 1))) exit.route.clear();
    labelExit(exit, stream.label.stacked, shape.facing(), 4, isFree);
    if (taken.isFree(exit.arrow | boxAround(exit.tip.gate, exit.tip.gate, 1)) || !exit.route.empty()) return exit;
  }
  const std::vector<QPoint> offsets = exitOffsets(outlet, shape.facing(), stream.declared);
  for (const QPoint offset : offsets) {
    Exit exit = exitAt(outlet, offset);
    if (isOpen(exit) && labelExit(exit, stream.label.stacked, shape.facing(), 1, isFree)) return exit;
  }
  Exit exit = exitAt(outlet, offsets.front());
  labelExit(exit, stream.label.stacked, shape.facing(), 1, isFree);
  return exit;
}

StreamLabel findStreamLabel(const Route& route, const LabelSizes& sizes, const IsFree& isFree) {
  std::vector<qsizetype> segments(static_cast<std::size_t>(route.size() - 1));
  std::iota(segments.begin(), segments.end(), 0);
  const auto isLevel = [&route](qsizetype i) { return route[i].y() == route[i + 1].y(); };
  std::ranges::stable_sort(segments, std::greater{}, [&](qsizetype i) {
    return (route[i + 1] - route[i]).manhattanLength() * (isLevel(i) ? 3 : 1);
  });
  for (const LabelForm form : {LabelForm::oneLine, LabelForm::stacked, LabelForm::nameOnly}) {
    for (const qsizetype i : segments) {
      if (form == LabelForm::oneLine && !isLevel(i)) continue;
      const auto spot = findAlong(route[i], route[i + 1], sizes.of(form), form != LabelForm::oneLine, isFree);
      if (spot) return {*spot, form};
    }
  }
  return {};
}

QRectF footprintOf(const Diagram& diagram, const Diagram::Unit& unit) {
  Space taken;
  Space ways;
  QRectF all = unit.shape.body;
  const auto take = [&](const QRectF& box) {
    taken.add(box);
    if (!box.isEmpty()) all |= box;
  };
  take(unit.shape.body);
  for (const QRectF& box : approaches(unit.shape, unit.inlets.size())) ways.add(box);
  const IsFree isFree = [&](const QRectF& box) { return taken.isFree(box) && ways.isFree(box); };
  take(findUnitLabel(unit.shape, unit.label, isFree).value_or(QRectF()));
  for (const std::size_t outlet : unit.outlets) {
    const Nozzle& nozzle = unit.shape.outlets[diagram.streams[outlet].outlet];
    if (nozzle.out.y() != 0) all |= boxAround(nozzle.at, nozzle.gate + nozzle.out * gridStep, 1);
    if (diagram.streams[outlet].to) continue;
    const Exit exit = findExit(unit.shape, diagram.streams[outlet], taken, ways);
    take(exit.arrow);
    take(exit.label);
  }
  return all;
}

}  // namespace gibbsflow::gui::pfd
