#pragma once

#include "core/import/sizes/candidates.hpp"

namespace gibbsflow::sizes {

/// Adds to the chosen sample the rules that decided how it was read, and the rows and columns of its table that were
/// left out. Those that could change the answer are messages too.
void giveAccount(SizeSample& sample, const Finding& finding, const Candidate& candidate);

/// `Why the unit: the heading gives it (rule "stated unit")`.
std::string explain(std::string_view question, const Reason& reason);

}  // namespace gibbsflow::sizes
