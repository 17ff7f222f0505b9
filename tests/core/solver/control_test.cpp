#include <fmt/core.h>

#include <algorithm>

#include "core/model/project/json.hpp"
#include "tests/support/plants.hpp"
#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

bool tookRoute(const Solution& solution, std::string_view route) {
  return std::ranges::count(solution.routes, route) == 1;
}

Project sampleWith(std::string_view controllers) {
  Project project = example("bayer_circuit");
  project.root()["controllers"] = parseJson(controllers);
  return project;
}

constexpr std::string_view sizeControl =
    R"({"size": {"adjust": "agglomerator.agglomeration.factor", "range": [0.1, 10], "target": "product.d50", "value": 100}})";

}  // namespace

TEST_CASE("a loop and its controller are solved together, and the setting holds without the controller") {
  const Project refinery = example("refinery");
  const Solution held = solved(refinery);
  CHECK(tookRoute(held, "bordered_newton"));
  CHECK(held.passes <= 30);
  CHECK(held.history.size() == static_cast<std::size_t>(held.passes));
  const Solution free = solved(withoutController(refinery),
                               {fmt::format("agglomerator.agglomeration.factor={}", value(held, "size_control"))});
  CHECK(value(free, "product.d50") == within(1e-8, 100));

  const Solution moved = attempt(refinery, {"size_control.value=101"}, &held);
  CHECK(tookRoute(moved, "bordered_newton"));
  CHECK(value(moved, "product.d50") == within(1e-9, 101));
  CHECK(moved.passes < held.passes);
}

TEST_CASE("two controllers and a formula that reads another unit hold at once") {
  Project project = sampleWith(sizeControl);
  project.root()["controllers"]["rate"] = parseJson(
      R"({"adjust": "liquor_feed.liquor.flow", "range": [500, 2000], "target": "product.solids", "value": 120})");
  const Solution s = solved(project, {"T5.temperature==T4.temperature - product.solids / 100"});
  CHECK(tookRoute(s, "bordered_newton"));
  CHECK(value(s, "product.d50") == within(1e-9, 100));
  CHECK(value(s, "product.solids") == within(1e-9, 120));
  CHECK(value(s, "T5.temperature") == within(1e-9, value(s, "T4.temperature") - 1.2));
}

TEST_CASE("a target out of reach is reported with the value on the project's own grid") {
  const Solution s = attempt(sampleWith(sizeControl), {"size.value=400"});
  REQUIRE(s.status == SolveStatus::controllerLimit);
  const Solution atLimit = solved(example("bayer_circuit"), {"agglomerator.agglomeration.factor=10"});
  CHECK(contains(s.statusText(),
                 fmt::format("high end of its range, 10, where product.d50 is {:.6g}", value(atLimit, "product.d50"))));
}

TEST_CASE("a target at the very end of a range is judged on the project's own grid") {
  const double highest =
      value(solved(example("bayer_circuit"), {"agglomerator.agglomeration.factor=10"}), "product.d50");
  CHECK(attempt(sampleWith(sizeControl), {fmt::format("size.value={}", highest - 1e-3)}).solved());
  CHECK(attempt(sampleWith(sizeControl), {fmt::format("size.value={}", highest + 1e-3)}).status ==
        SolveStatus::controllerLimit);
}
