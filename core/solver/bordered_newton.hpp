#pragma once

#include "core/solver/control_equations.hpp"

namespace gibbsflow {

enum class Branch {
  attracting,  ///< only states that the loops would not run away from if the controllers stood still
  any,
};

/// Newton's method on the torn streams x and the control unknowns p together, from the plant's present streams:
///
///     (I − ∂F/∂x) δx − ∂F/∂p δp = F − x,      ∂g/∂x δx + ∂g/∂p δp = −g,
///
/// where F is a pass and g the control equations. Returns whether it converged, and leaves the plant at its last pass.
bool solveBordered(Plant& plant, ControlEquations& equations, double tolerance, Branch branch);

}  // namespace gibbsflow
