#include "units/distributions/table_entry.hpp"

#include <fmt/core.h>

#include "core/parameters/quantity.hpp"

namespace gibbsflow {

Value tableEntryOf(const MeasuredCurve& curve) {
  const auto tidy = [](double value) { return parseQuantity(fmt::format("{:.10g}", value), dim::none); };
  std::vector<double> sizes;
  std::vector<double> passing;
  for (const MeasuredCurve::Point& point : curve.points()) {
    sizes.push_back(tidy(point.size));
    passing.push_back(tidy(point.passing));
  }
  return Value::object({{"model", "table"}, {"sizes", Value::listOf(sizes)}, {"passing", Value::listOf(passing)}});
}

}  // namespace gibbsflow
