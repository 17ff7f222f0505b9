#pragma once

#include "core/solver/solution.hpp"

namespace gibbsflow {

/// Other steady states of the same flowsheet, each with its stability checked. They are sought from starts with much
/// more, less, coarser and finer seed than `known` has, and with controllers across their ranges, so one that lies
/// between two stable states, or far from every start, can be missed.
std::vector<Solution> findOtherStates(const Solution& known, const std::stop_token& stop = {});

/// Whether two solutions of one flowsheet differ by more than their solves can account for.
bool areDifferentStates(const Solution& a, const Solution& b);

}  // namespace gibbsflow
