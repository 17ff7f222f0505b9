#pragma once

#include "core/solver/solution.hpp"

namespace gibbsflow {

struct Residence {
  double hours = 0;      ///< 0 if the unit holds nothing, or nothing goes through it
  double sharpness = 1;  ///< as HoldUp has it
};
Residence residenceIn(std::size_t unit, const Solution& steady);

/// The hours in which nineteen twentieths of a change in the feed pass once through the vessels, by the slowest way.
/// No eigenvalue tells of this: ten equal tanks in a row have those of one.
double passageTime(const Solution& steady);

}  // namespace gibbsflow
