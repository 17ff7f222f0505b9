#pragma once

#include "core/solver/loop.hpp"

// Size distributions for a loop to start from. Nothing of them is left in the answer.
namespace gibbsflow {

/// Lognormal seed. `position` is that of its d50 in log size, from 0 at the nucleus to 1 at the top of an ordinary
/// grid.
std::vector<double> seedCells(const SizeGrid& grid, double flow, double position);

/// The guess of a loop that was started from coarser cells. Dividing those leaves steps in the steep upper tail, and a
/// slope that was taken among them would serve badly later.
Matrix smoothedGuess(const Loop& loop);

/// Smooths the coarse tail of cells that come from a coarser grid, in the logarithm and over about a bin.
void smoothTail(std::span<double> cells, int refine);

}  // namespace gibbsflow
