#include <algorithm>

#include "core/model/flowsheet/tag_labels.hpp"
#include "core/model/parameters/display_units.hpp"
#include "core/model/parameters/labels.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/model/project/json.hpp"
#include "tests/support/solving.hpp"
#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

TEST_CASE("US units and mesh numbers are read") {
  CHECK(parseQuantity("1000 gpm", dim::volumeFlow) == within(1e-12, 1000 * 231 * 0.0254 * 0.0254 * 0.0254 * 60));
  CHECK(parseQuantity("2000 lb/h", dim::massFlow) == within(1e-12, parseQuantity("1 st/h", dim::massFlow)));
  CHECK(parseQuantity("1 Btu/lb", dim::specificEnergy) == within(1e-9, 2.326));
  CHECK(parseQuantity("325 mesh", dim::size) == 45);
  CHECK(parseQuantity("48 Mesh", dim::size) == 300);
  CHECK(parseQuantity("35 Tyler mesh", dim::size) == 425);
  CHECK_THROWS_WITH(parseQuantity("35 mesh", dim::size), doctest::Contains("\"35 US mesh\" for 500 µm"));
  CHECK_THROWS_WITH(parseQuantity("333 mesh", dim::size), doctest::Contains("no standard sieve"));
}

TEST_CASE("every display unit reads back, as spelt and as shown") {
  for (const DisplayUnits::Kind& kind : DisplayUnits::kinds()) {
    CHECK(kind.choices.front() == kind.dimension->unit);
    CHECK(std::ranges::count(kind.choices, kind.us) == 1);
    for (const std::string_view spelling : kind.choices) {
      const ShownUnit unit = DisplayUnits::spelt(spelling, *kind.dimension);
      CHECK(unit.spelling == spelling);
      CHECK(unit.fromDefault(parseQuantity("7 " + unit.symbol, *kind.dimension)) == within(1e-12, 7));
    }
  }
  Project project = example("single_tank");
  project.root()["display_units"] = parseJson(R"({"set": "us", "volume": "ML"})");
  CHECK(DisplayUnits(project).of(dim::temperature).fromDefault(80) == within(1e-12, 176));
  CHECK(DisplayUnits(project).of(dim::temperatureDifference).fromDefault(5) == within(1e-12, 9));
  CHECK(DisplayUnits(project).of(dim::volume).symbol == "ML");
  project.root()["display_units"]["volume"] = "gpm";
  CHECK(contains(faultsOf(project), "display_units.volume: \"gpm\" is not one of"));
}

TEST_CASE("names for people come from the keys") {
  CHECK(humanName("underflow_solids") == "Underflow solids");
  CHECK(humanTag("my_feed.liquor.a_c") == "my_feed liquor A/C");
  CHECK(humanTag("product.passing_37.5") == "product passing 37.5 µm");
  CHECK(humanTag("T1.d99.5") == "T1 d99.5");
}

TEST_CASE("a variable keeps its unit when it is set, and gives it to its tag") {
  Project project = example("bayer_circuit");
  project.root()["variables"] = parseJson(R"({"big": {"value": "4.5 ML", "unit": "m3"},
      "soda loss": {"value": "=10 * product.bound_soda", "unit": "kg/t"}})");
  const Solution solution = solved(project, {"grower.volume==big", "big=4 ML"});
  CHECK(value(solution, "T5.volume") == 4000);
  CHECK(solution.flowsheet->resolve("big").dimension == &dim::volume);
  CHECK(solution.flowsheet->resolve("soda loss").dimension->unit == "kg/t");
  CHECK(contains(faultsOf(project, {"big.units=L"}), "did you mean \"unit\""));
}

TEST_CASE("a preset's formula reads each of its units as this") {
  const Solution solution = solved(example("bayer_circuit"),
                                   {"grower.growth.model=fixed", "grower.growth.rate==20 * this.supersaturation^2"});
  for (const std::string tank : {"T4", "T10"}) {
    const double sigma = value(solution, tank + ".supersaturation");
    CHECK(value(solution, tank + ".growth_rate") == within(1e-7, 20 * sigma * sigma));
  }
  CHECK_FALSE(solution.number("grower.growth.rate"));

  Project own = example("bayer_circuit");
  own.rename("T1", "this");
  CHECK(value(solved(own, {"T2.temperature==this.temperature - 3"}), "T2.temperature") == 75);
}

TEST_CASE("a controller that is switched off leaves its parameter as written") {
  Project project = example("bayer_circuit");
  project.root()["controllers"]["size"] = parseJson(
      R"({"on": false, "adjust": "agglomerator.agglomeration.factor", "range": [0.25, 4], "target": "product.d50", "value": 90})");
  const Solution off = solved(project);
  CHECK(value(off, "size") == 1);
  CHECK(value(off, "product.d50") == within(1e-9, value(solved(example("bayer_circuit")), "product.d50")));
  CHECK(value(solved(project, {"size.on=true"}), "product.d50") == within(1e-6, 90));
  CHECK(solved(project, {"agglomerator.agglomeration.on=false"}).solved());
}
