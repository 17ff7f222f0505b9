#pragma once

#include <sundials/sundials_nvector.h>

#include <span>

namespace gibbsflow {

/// SUNDIALS' serial vector with our own loops for its arithmetic, which its clones inherit. Debian builds SUNDIALS
/// without optimisation, and its own loops would take most of a run's time.
N_Vector newQuickVector(std::size_t size, SUNContext context);

std::span<double> entriesOf(N_Vector vector);

}  // namespace gibbsflow
