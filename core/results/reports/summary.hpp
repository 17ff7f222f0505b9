#pragma once

#include "core/solver/grid_error.hpp"

namespace gibbsflow {

/// A page of text on a solved flowsheet: the balance, the tanks, what leaves, and variables and controllers.
std::string summarise(const Solution& solution, const GridError* gridError = nullptr);

}  // namespace gibbsflow
