#include "app/gui/canvas/geometry/plane.hpp"

#include <algorithm>
#include <cmath>

namespace gibbsflow::gui::pfd {

int snapped(double length) {
  constexpr double limit = sheetLimit;
  return gridStep * static_cast<int>(std::lround(std::clamp(length, -limit, limit) / gridStep));
}

QPoint snapped(QPointF point) {
  return {snapped(point.x()), snapped(point.y())};
}

int roundedUp(double length) {
  return gridStep * static_cast<int>(std::ceil(length / gridStep));
}

QPoint directionOf(QPoint from, QPoint to) {
  return {std::clamp(to.x() - from.x(), -1, 1), std::clamp(to.y() - from.y(), -1, 1)};
}

QRectF grown(const QRectF& box, double margin) {
  return box.adjusted(-margin, -margin, margin, margin);
}

QRectF boxAround(QPointF a, QPointF b, double margin) {
  return grown(QRectF(a, b).normalized(), margin);
}

QRectF centredBox(QPointF centre, QSizeF size) {
  return {centre - QPointF(size.width(), size.height()) / 2, size};
}

Route simplified(const Route& route) {
  Route kept;
  const auto inLine = [&kept](QPoint next) {
    const QPoint a = kept[kept.size() - 2];
    const QPoint b = kept.back();
    return (a.x() == b.x() && b.x() == next.x()) || (a.y() == b.y() && b.y() == next.y());
  };
  for (const QPoint point : route) {
    while (kept.size() >= 2 && inLine(point)) kept.removeLast();
    if (kept.empty() || kept.back() != point) kept.push_back(point);
  }
  return kept;
}

QPointF nearestOnSegment(const Route& route, qsizetype segment, QPointF point) {
  const QRectF span = boxAround(route[segment], route[segment + 1], 0);
  return {std::clamp(point.x(), span.left(), span.right()), std::clamp(point.y(), span.top(), span.bottom())};
}

}  // namespace gibbsflow::gui::pfd
