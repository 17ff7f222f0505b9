#include "units/distributions/table_entry.hpp"

#include <fmt/core.h>

#include "core/model/parameters/quantity.hpp"

namespace gibbsflow {

std::span<const MeasuredCurve::Point> tellingPoints(const MeasuredCurve& curve) {
  std::span<const MeasuredCurve::Point> points = curve.points();
  while (points.size() > 2 && points[1].passing == 0) points = points.subspan(1);
  while (points.size() > 2 && points[points.size() - 2].passing == 1) points = points.first(points.size() - 1);
  return points;
}

Value tableEntryOf(const MeasuredCurve& curve) {
  const auto tidy = [](double value) { return parseQuantity(fmt::format("{:.10g}", value), dim::none); };
  std::vector<double> sizes;
  std::vector<double> passing;
  for (const MeasuredCurve::Point& point : tellingPoints(curve)) {
    sizes.push_back(tidy(point.size));
    passing.push_back(tidy(point.passing));
  }
  return Value::object({{"model", "table"}, {"sizes", Value::listOf(sizes)}, {"passing", Value::listOf(passing)}});
}

}  // namespace gibbsflow
