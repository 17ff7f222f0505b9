#pragma once

namespace gibbsflow {

enum class SolverMethod { newton, wegstein, direct };

struct SolverSettings {
  SolverMethod method = SolverMethod::newton;
  double tolerance = 1e-9;  ///< the relative error allowed in the answer
  int maxPasses = 20000;
};

/// The state of a loop after one pass.
struct PassRecord {
  int pass = 0;
  double residual = 0;  ///< the largest relative change of a torn stream
  int refine = 0;       ///< of the grid that the pass used
};

enum class SolveStatus {
  notSolved,
  solved,
  cancelled,
  notConverged,
  buildsUp,         ///< something enters a loop and cannot leave
  controllerLimit,  ///< a controller's target lies beyond its range
  badFormula,       ///< a formula has no allowed value at the steady state
};

}  // namespace gibbsflow
