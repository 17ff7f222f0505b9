#pragma once

#include <sundials/sundials_linearsolver.h>

namespace gibbsflow {

/// SUNDIALS' GMRES, preconditioned on the left, but for the solves where the preconditioner's own answer is good
/// enough. It learns which those are from the others. Free it with SUNLinSolFree. Throws std::bad_alloc.
SUNLinearSolver newThriftyGmres(N_Vector like, SUNContext context);

/// For CVodeSetEpsLin: the share of Newton's tolerance that the solver expects to be given. It is a tenth of CVODE's
/// own, which takes any smaller residual for an explicit step, so that a steady state trembles by that much.
inline constexpr double thriftyGmresShare = 0.005;

}  // namespace gibbsflow
