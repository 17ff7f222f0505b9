#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "core/model/parameters/dimension.hpp"

namespace gibbsflow {

/// Gives the value and the rule. Whoever catches it adds the place.
class QuantityError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// Reads "2500", "2.5 ML" or "0,045 mm" into the dimension's default unit, whatever the locale. Throws QuantityError.
double parseQuantity(std::string_view text, const Dimension& dimension);

/// Whether the text ends in a unit of this dimension.
bool hasUnitOf(std::string_view text, const Dimension& dimension);

/// "2500 m³", for people.
std::string formatQuantity(double value, const Dimension& dimension, int digits = 6);

}  // namespace gibbsflow
