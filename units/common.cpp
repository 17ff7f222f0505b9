#include "units/common.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace gibbsflow {

void checkTemperature(double temperature, UnitReport& report) {
  if (temperature >= lowestTemperature && temperature <= highestTemperature) return;
  const bool cold = temperature < lowestTemperature;
  report.warn(fmt::format("its heat balance takes it {} {} °C: the duty is too large for the flow",
                          cold ? "below" : "above", cold ? lowestTemperature : highestTemperature),
              Severity::error);
}

bool requireRising(Parameters& in, std::string_view key, std::span<const double> values, std::size_t least) {
  if (values.size() >= least && std::adjacent_find(values.begin(), values.end(), std::greater_equal()) == values.end())
    return true;
  in.refuse(key, fmt::format("it must have at least {} values, each larger than the one before", least));
  return false;
}

bool requireCount(Parameters& in, std::string_view key, std::size_t given, std::size_t needed, std::string_view what) {
  if (given != needed)
    in.refuse(key, fmt::format("it has {} items, and needs {}, one to each {}", given, needed, what));
  return given == needed;
}

Interpolation::Interpolation(std::span<const double> points, double value) {
  const std::size_t above = std::upper_bound(points.begin(), points.end(), value) - points.begin();
  high = std::min(above, points.size() - 1);
  low = above == 0 ? 0 : above - 1;
  if (low != high) share = (value - points[low]) / (points[high] - points[low]);
}

}  // namespace gibbsflow
