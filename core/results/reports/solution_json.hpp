#pragma once

#include "core/solver/grid_error.hpp"

namespace gibbsflow {

/// Everything about a solved flowsheet, in default units. `requested` tags are added under "values".
Value solutionJson(const Solution& solution, std::span<const Tag> requested = {}, const GridError* gridError = nullptr);

}  // namespace gibbsflow
