#pragma once

#include <vector>

#include "core/import/sizes/candidates.hpp"

// Which of a file's blocks is its size analysis.
namespace gibbsflow::sizes {

/// What makes the block look like a size analysis, in words. It takes two of these, or sieves alone in a bare table.
std::vector<std::string_view> signsOf(const Finding& finding);
bool isSizeAnalysis(const Finding& finding);

/// A few percentiles with their sizes, or a few decades, sum up a curve.
bool isSummary(const Finding& finding);
/// Whether more than the shape of its values says that it is one, and it is no summary.
bool isSurelyCurve(const Finding& finding);

/// The tests of precedence that it passes, as the binary digits of a number: each outweighs all that follow.
double precedenceOf(const Finding& finding);

struct Selection {
  std::vector<const Finding*> samples;  ///< the first in precedence and those like it, in the order of the file
  std::vector<const Finding*> others;   ///< lesser tables of sizes
};

/// No two of those selected share a cell. `findings` is not empty.
Selection selectFindings(const std::vector<Finding>& findings);

}  // namespace gibbsflow::sizes
