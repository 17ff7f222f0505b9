#pragma once

#include "core/studies/search.hpp"

namespace gibbsflow {

/// (result − origin) / scale, which is to be made small. A negative scale turns it round.
struct Criterion {
  std::size_t result = 0;
  double origin = 0;
  double scale = 1;

  double of(const std::vector<double>& results) const { return (results[result] - origin) / scale; }
};

/// The largest of the limits' criteria, or 0 if all are met.
double violation(const std::vector<double>& results, std::span<const Criterion> limits);

/// The point with the least `objective` at which no limit is above 0, or failing that the least violation. Descends
/// from the best few points that the search knows, of which there must be one with a response.
Point minimiseWithin(Search& search, const Criterion& objective, std::span<const Criterion> limits = {});

/// The largest magnitude that a result has at any known point, or 1 if that is 0.
double typicalSize(const Search& search, std::size_t result);

/// Where one result is lowest and highest within the bounds.
struct Reach {
  Point lowest;
  Point highest;
};
Reach findReach(Search& search, std::size_t result);

}  // namespace gibbsflow
