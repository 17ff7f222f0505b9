#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "tests/support/solving.hpp"
#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

void checkPartition(std::string_view partition, const std::function<double(double)>& classified) {
  const Solution s =
      solved(oneUnit(fmt::format(R"({{"type": "cyclone", "partition": {}, "bypass": "20 %"}})", partition)),
             {"size_grid.refine=1"});
  for (std::size_t i = 8; i < 22; ++i) {
    CHECK(streamOf(s, "unit.underflow").cells[i] / streamOf(s, "in").cells[i] ==
          within(1e-12, 0.2 + 0.8 * classified(s.flowsheet->grid().sizes()[i])));
  }
  CHECK(value(s, "unit.underflow.liquor") == within(1e-14, 0.2 * value(s, "in.liquor")));
}

}  // namespace

TEST_CASE("partition curves follow their formulas") {
  checkPartition(R"({"d50": 30, "sharpness": 2.5})",
                 [](double size) { return 1 - std::pow(0.5, std::pow(size / 30, 2.5)); });
  checkPartition(R"({"model": "lynch", "d50": 30, "sharpness": 3})",
                 [](double size) { return (std::exp(size / 10) - 1) / (std::exp(size / 10) + std::exp(3) - 2); });
  checkPartition(R"({"model": "table", "sizes": [10, "0.1 mm"], "to_coarse": [0, 1]})",
                 [](double size) { return std::clamp(std::log10(size / 10), 0.0, 1.0); });
}

TEST_CASE("a very sharp screen cuts where it is told, also inside a cell") {
  for (const double cut : {29.0, 29.5, 30.0, 30.5}) {
    const Solution s = solved(oneUnit(
        fmt::format(R"({{"type": "screen", "partition": {{"model": "lynch", "d50": {}, "sharpness": 1000}}}})", cut)));
    CHECK(value(s, "unit.undersize.solids") == within(0.002, 0.5 * value(s, fmt::format("in.passing_{}", cut))));
  }
}

TEST_CASE("stated solids are met, or a feed that is too thick passes whole with a warning") {
  const std::pair<const char*, const char*> units[]{
      {R"({"type": "cyclone", "partition": {"d50": 30, "sharpness": 2}, "underflow_solids": 0.6})", "unit.underflow"},
      {R"({"type": "thickener", "underflow_solids": 0.6})", "unit.underflow"},
      {R"({"type": "thickener", "underflow_solids": 0.6, "overflow_solids": 2})", "unit.underflow"},
      {R"({"type": "thickener", "underflow_solids": 0.6, "partition": {"d50": 30, "sharpness": 2}})", "unit.underflow"},
      {R"({"type": "filter", "cake_solids": 0.6})", "unit.cake"}};
  for (const auto& [entry, outlet] : units) {
    CHECK(value(solved(oneUnit(entry)), std::string(outlet) + ".solids_fraction") == within(1e-13, 0.6));
    const Solution thick = solved(oneUnit(entry), {"feed.liquor.flow=10"});
    CHECK(value(thick, std::string(outlet) + ".mass") == within(1e-14, value(thick, "in.mass")));
    CHECK(contains(messagesOf(thick), "too thick"));
  }
  CHECK(value(solved(oneUnit(units[2].first)), "unit.overflow.solids_concentration") == within(1e-12, 2));
}

TEST_CASE("washing dilutes the cake's liquor, and the water counts in the balance") {
  const Solution s =
      solved(oneUnit(R"({"type": "filter", "cake_solids": 0.8, "wash": {"ratio": 2, "efficiency": 0.75}})"));
  CHECK(value(s, "unit.wash_water") == within(1e-13, 25));
  const Liquor& cake = streamOf(s, "unit.cake").liquor;
  CHECK(cake[Component::aluminate] / cake.mass() ==
        within(1e-13, std::exp(-1.5) * streamOf(s, "in").liquor[Component::aluminate] / value(s, "in.liquor")));
  CHECK(value(s, "unit.filtrate.mass") + value(s, "unit.cake.mass") == within(1e-14, value(s, "in.mass") + 25));
}

TEST_CASE("Plitt's cyclone follows its equations and closes the volume split") {
  const Solution s =
      solved(oneUnit(R"({"type": "cyclone", "partition": {"model": "plitt", "diameter": "25 cm", "inlet": "6 cm",
      "vortex_finder": "8 cm", "apex": "4 cm", "height": "90 cm", "count": 10, "d50_factor": 1.2}})"));
  using std::pow;
  const double flow = value(s, "in.volume") * 1000 / 60 / 10;
  const double solids = 100 * 50 / 2.42 / value(s, "in.volume");
  const double liquorDensity = value(s, "in.liquor") / (value(s, "in.volume") - 50 / 2.42);
  CHECK(value(s, "unit.cut_size") ==
        within(1e-12, 1.2 * 50.5 * pow(25, 0.46) * pow(6, 0.6) * pow(8, 1.21) * std::exp(0.063 * solids) /
                          (pow(4, 0.71) * pow(90, 0.38) * pow(flow, 0.45) * std::sqrt(2.42 - liquorDensity))));
  const double pressure = 1.88 * pow(flow, 1.78) * std::exp(0.0055 * solids) /
                          (pow(25, 0.37) * pow(6, 0.94) * pow(90, 0.28) * pow(80, 0.87));
  CHECK(value(s, "unit.pressure_drop") == within(1e-12, pressure));
  const double head = pressure / 9.80665 / (value(s, "in.mass") / value(s, "in.volume"));
  const double split = 1.9 * pow(0.5, 3.31) * pow(90, 0.54) * pow(80, 0.36) * std::exp(0.0054 * solids) /
                       (pow(head, 0.24) * pow(25, 1.11));
  CHECK(value(s, "unit.underflow.volume") / value(s, "unit.overflow.volume") == within(1e-12, split));
  CHECK(value(s, "unit.cut_sharpness") ==
        within(1e-12, 1.94 * std::exp(-1.58 * split / (1 + split)) * pow(625 * 90 / flow, 0.15)));
}
