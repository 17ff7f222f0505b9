#pragma once

#include <QPoint>
#include <QPolygon>
#include <QRectF>

namespace gibbsflow::gui::pfd {

/// Units stand, and streams run, on a grid of this pitch. Lengths are pixels at 100 %, with y downwards.
inline constexpr int gridStep = 10;
/// No coordinate is further than this from the origin.
inline constexpr int sheetLimit = 1'000'000;

/// The ends and corners of a line whose segments are all level or upright.
using Route = QPolygon;

/// Where a stream meets a unit.
struct Nozzle {
  QPoint at;
  QPoint out;   ///< one step of length 1, away from the unit
  QPoint gate;  ///< the first grid point that is clear of the unit

  bool operator==(const Nozzle&) const = default;
};

int snapped(double length);
QPoint snapped(QPointF point);
/// The next multiple of the grid's pitch.
int roundedUp(double length);

/// The signs of the differences.
QPoint directionOf(QPoint from, QPoint to);
inline int dot(QPoint a, QPoint b) {
  return QPoint::dotProduct(a, b);
}

QRectF grown(const QRectF& box, double margin);
QRectF boxAround(QPointF a, QPointF b, double margin);
QRectF centredBox(QPointF centre, QSizeF size);

/// Without repeated points, and without points on the line through their neighbours.
Route simplified(const Route& route);
/// The point of a route's segment that is nearest to `point`.
QPointF nearestOnSegment(const Route& route, qsizetype segment, QPointF point);

}  // namespace gibbsflow::gui::pfd
