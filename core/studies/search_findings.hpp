#pragma once

#include "core/studies/case_runner.hpp"
#include "core/studies/constrained_search.hpp"

// What tune, fit and optimise have in common.
namespace gibbsflow {

std::vector<Tag> tagsOf(std::span<const Adjustment> adjustments);

/// Adds a case's output to a response, or notes why it has none.
void appendResult(Response& response, const Case& solved, const Study& study, std::size_t output);

/// A search in which each point is one case, and the results are the study's outputs. Where one is undefined in a
/// solved case, its cell of `standIns` takes its place.
Search searchCases(const std::vector<Adjustment>& adjustments, CaseRunner& runner, Row standIns = {});

/// "low bound", "high bound" or nothing.
std::string boundAt(double position);

/// The settings at a point, a table of them, and the warnings of its solve.
Findings findingsAt(Search& search, const Point& point);

/// For a search in which no point has a response.
Findings nothingSolves(Search& search);

/// "product.d50 can reach from 75 µm (at k = 0) to 158 µm (at k = 4)"
std::string describeReach(Search& search, const Reach& reach, std::size_t result, const Tag& tag);

}  // namespace gibbsflow
