#include "core/studies/warm_starts.hpp"

#include <fmt/core.h>

#include "tests/support/solving.hpp"
#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

TEST_CASE("a start follows the trend of solutions on its line of inputs, and of no others") {
  const auto at = [](double factor, int refine = 2) {
    return std::make_shared<const Solution>(
        solved(example("single_tank"),
               {fmt::format("tank.growth.factor={}", factor), fmt::format("size_grid.refine={}", refine)}));
  };
  const auto miss = [&at](const Solution& start, double factor) {
    return std::abs(streamOf(start, "product").solids() / streamOf(*at(factor), "product").solids() - 1);
  };
  WarmStarts starts(8);
  CHECK(starts.predicted({1.0, 2.0}) == nullptr);
  starts.add({1.0, 2.0}, at(1));
  starts.add({1.05, 2.0}, at(1.05));
  for (const double factor : {0.95, 1.02, 1.1})
    CHECK(miss(*starts.predicted({factor, 2.0}), factor) < miss(*starts.nearest({factor, 2.0}), factor) / 10);
  for (const Row& elsewhere : {Row{1.1, 3.0}, Row{9.0, 2.0}, Row{"text", 2.0}})
    CHECK(starts.predicted(elsewhere) == starts.nearest(elsewhere));
  starts.add({1.05, 3.0}, at(1.05, 3));
  CHECK(starts.predicted({1.05, 4.0}) == starts.nearest({1.05, 4.0}));
}
