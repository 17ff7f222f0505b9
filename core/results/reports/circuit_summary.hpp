#pragma once

#include "core/solver/solution.hpp"

// The few figures by which a whole circuit is judged. Every solution here must be solved.
namespace gibbsflow {

struct CircuitFigure {
  std::string label;
  std::string meaning;  ///< names the streams that it is taken from
  const Dimension* dimension = &dim::none;
  std::optional<double> value;
};

/// The stream named "product" if it leaves the flowsheet with solids, or else the one that takes out the most.
std::optional<std::size_t> productOf(const Solution& solution);

/// The streams by which a unit's liquor comes, nearest first, back to the vessel or the feed that it last left.
std::vector<std::size_t> liquorPathTo(const Solution& solution, std::size_t unit);

/// Production, yield, seed charge and product size, always in the same order. Empty if there is no vessel and no
/// product.
std::vector<CircuitFigure> circuitSummary(const Solution& solution);

}  // namespace gibbsflow
