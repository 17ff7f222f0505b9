#pragma once

#include "tests/support/plants.hpp"

namespace gibbsflow::testing {

/// How near a result is promised to be to that of infinitely fine bins, with default settings.
struct Promise {
  std::string tag;
  double tolerance;
};
const std::vector<Promise>& promises();

/// The promised tolerance for any tag.
double promisedFor(std::string_view tag);

/// A plant that makes a product, without filling the top of the grid.
bool isOrdinary(const Solution& solution);

/// A relative error means nothing for the far tail of a distribution, or for a stream that is all but empty.
bool applies(const Promise& promise, const Solution& solution);

/// Results at zero bin width, extrapolated from `refine` and twice that.
class FineLimit {
 public:
  FineLimit(const Solution& solution, int refine);
  double of(std::string_view tag) const { return (4 * value(finer_, tag) - value(fine_, tag)) / 3; }

 private:
  Solution fine_;
  Solution finer_;
};

}  // namespace gibbsflow::testing
