#pragma once

#include "core/import/sizes/candidates.hpp"

// One sample is often given in several forms: masses, per cents and cumulative curves.
namespace gibbsflow::sizes {

Candidate candidateOf(Reading reading);

/// Adds a reading to a sample that it repeats in another form, if it does. Their agreement settles the edges of both.
bool mergeForms(Candidate& candidate, Reading& reading);

/// Marks the columns that are headed as forms of one sample and yet give different curves, and a column of mesh
/// numbers that does not fit the apertures.
void findContradictions(Finding& finding);

}  // namespace gibbsflow::sizes
