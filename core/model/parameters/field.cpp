#include "core/model/parameters/field.hpp"

#include <algorithm>
#include <cmath>

#include "core/model/parameters/quantity.hpp"

namespace gibbsflow {

bool Range::contains(double value) const {
  return std::isfinite(value) && (lowExcluded ? value > low : value >= low) &&
         (highExcluded ? value < high : value <= high) && (!whole || value == std::round(value));
}

double Range::clamp(double value) const {
  constexpr double margin = 1e-12;
  const double least = lowExcluded ? low + margin * std::max(std::abs(low), 1e-20) : low;
  const double most = highExcluded ? high - margin * std::abs(high) : high;
  return std::clamp(whole ? std::round(value) : value, least, most);
}

std::string Range::describe(const Dimension& dimension) const {
  const bool bothEnds = std::isfinite(low) && std::isfinite(high);
  std::string text;
  if (bothEnds && !lowExcluded && !highExcluded) {
    text = "from " + formatQuantity(low, dim::none, 9) + " to " + formatQuantity(high, dimension, 9);
  } else {
    if (std::isfinite(low)) text = (lowExcluded ? "above " : "at least ") + formatQuantity(low, dimension);
    if (bothEnds) text += " and ";
    if (std::isfinite(high)) text += (highExcluded ? "below " : "at most ") + formatQuantity(high, dimension);
  }
  return whole ? "a whole number, " + text : text;
}

}  // namespace gibbsflow
