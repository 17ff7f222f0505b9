#include "core/model/sizes/measured_curve.hpp"

#include <algorithm>
#include <cmath>

namespace gibbsflow {

MeasuredCurve::MeasuredCurve(const std::vector<Point>& points) {
  constexpr double rounding = 1e-12;
  Point last{0, 0};
  for (const Point& point : points) {
    if (!(point.size > last.size * (1 + rounding)) || !std::isfinite(point.size)) continue;
    last.size = point.size;
    if (point.passing > last.passing + rounding) last.passing = point.passing > 1 - rounding ? 1 : point.passing;
    points_.push_back(last);
  }
}

std::optional<double> MeasuredCurve::percentile(double share) const {
  constexpr double rounding = 1e-12;
  const auto above = std::find_if(points_.begin(), points_.end(), [&](const Point& point) {
    return point.passing >= share - rounding && point.passing > 0;
  });
  if (above == points_.end()) return std::nullopt;
  if (above->passing <= share + rounding) return above->size;
  if (above == points_.begin()) return std::nullopt;
  const Point& below = *(above - 1);
  return below.size * std::pow(above->size / below.size, (share - below.passing) / (above->passing - below.passing));
}

std::optional<double> MeasuredCurve::passing(double size) const {
  constexpr double rounding = 1e-9;
  const auto above = std::lower_bound(points_.begin(), points_.end(), size * (1 - rounding),
                                      [](const Point& point, double value) { return point.size < value; });
  if (above == points_.end()) return !points_.empty() && oversize() == 0 ? std::optional(1.0) : std::nullopt;
  if (above->size <= size * (1 + rounding) || above->passing == 0) return above->passing;
  if (above == points_.begin()) return std::nullopt;
  const Point& below = *(above - 1);
  return std::lerp(below.passing, above->passing, std::log(size / below.size) / std::log(above->size / below.size));
}

MeasuredCurve curveOfClasses(const std::vector<SizeClass>& classes) {
  double total = 0;
  for (const SizeClass& each : classes) total += each.amount;
  std::vector<MeasuredCurve::Point> points;
  double passed = 0;
  for (const SizeClass& each : classes) {
    points.push_back({each.lower, passed / total});
    passed += each.amount;
    points.push_back({each.upper, passed / total});
  }
  return MeasuredCurve(points);
}

}  // namespace gibbsflow
