#include <fmt/core.h>

#include <cmath>

#include "core/model/project/json.hpp"
#include "tests/support/solving.hpp"
#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

Project having(Project project, std::string_view section, std::string_view entries) {
  const Value added = parseJson(entries);
  for (const Member& entry : added.members()) project.root()[section][entry.key] = entry.value;
  return project;
}

std::string whiteBatemanOn(std::string_view tank) {
  return fmt::format(
      "{0}.growth={{\"model\": \"fixed\", \"rate\": \"=7.4e12 * exp(-8500 / ({0}.temperature + 273.15)) * "
      "(max({0}.alumina - {0}.saturation, 0) / {0}.caustic)^2 / sqrt({0}.caustic)\"}}",
      tank);
}

constexpr std::string_view sizeControl =
    R"({"size": {"adjust": "agglomerator.agglomeration.factor", "range": [0, 5], "target": "product.d50", "value": "0.12197 mm"}})";

}  // namespace

TEST_CASE("formulas read variables, parameters and names of any kind") {
  const Project project = having(
      example("single_tank"), "variables",
      R"json({"b": "=[größe a] * 2e-1 + clamp(tank.volume, 0, 1) - 2^-1", "größe a": 5, "c": "=b > 1 ? max (pi, 3) : 0", "d": "=-2^2"})json");
  const Solution s = solved(project, {"tank.growth.factor==b"});
  CHECK(value(s, "tank.growth.factor") == 1.5);
  CHECK(value(s, "c") == within(1e-15, std::acos(-1.0)));
  CHECK(value(s, "d") == -4);
  CHECK(value(s, "product.d50") == value(solved(project, {"tank.growth.factor=1.5"}), "product.d50"));
}

TEST_CASE("a bad formula is refused, naming the culprit") {
  const std::pair<const char*, const char*> cases[]{
      {R"({"a": "=1 / z", "z": 0})", "a: the formula \"=1 / z\" has a division by zero"},
      {R"json({"a": "=min(1 / 0, 2)"})json", "division by zero"},
      {R"json({"a": "=sqrt(-1)"})json", "negative number"},
      {R"({"a": "=tank.volum"})", "unknown tag \"tank.volum\""},
      {R"({"a": "=b", "b": "=c + 1", "c": "=a"})", "circle: a → b → c → a"},
      {R"({"a": "=0,005"})", "decimals take a point"},
      {R"({"a": "=b = 2", "b": 1})", "write =="},
      {R"({"a": "=(1 +"})", "ends too soon"},
      {R"json({"a": "=lg(2)"})json", "\"lg\" is not a known function"},
      {R"({"a": "=tank.growth.model"})", "has no number"},
  };
  for (const auto& [variables, says] : cases) {
    const std::string said = faultsOf(having(example("single_tank"), "variables", variables));
    CHECK_MESSAGE(contains(said, says), said);
  }
  CHECK(contains(faultsOf(example("single_tank"), {"tank.volume==1 - 2"}), "gives -1, which is out of range"));
  CHECK(contains(faultsOf(example("single_tank"), {"size_grid.max==10 * product.d90"}), "cannot read results"));
}

TEST_CASE("a formula that fails at the steady state gives no results") {
  CHECK(contains(attempt(example("single_tank"), {"tank.growth.factor==1 / (product.bound_soda)"}).statusText(),
                 "tank.growth.factor: the formula"));
  CHECK(contains(attempt(example("single_tank"), {"tank.growth.factor==-product.d50"}).statusText(), "out of range"));
  CHECK(contains(attempt(example("bayer_circuit"), {"T1.growth.factor==spent.d50"}).statusText(),
                 "reads spent.d50, which is undefined"));
  const Solution idle = solved(having(example("bayer_circuit"), "variables", R"({"idle": "=spent.d50"})"));
  CHECK((!idle.number("idle") && contains(messagesOf(idle), "warning: idle")));
}

TEST_CASE("a built-in law typed as a formula on its own tank gives the same answer") {
  CHECK(value(solved(example("single_tank"), {whiteBatemanOn("tank")}), "product.d50") ==
        within(1e-9, value(solved(example("single_tank")), "product.d50")));
  Settings typed;
  for (int k = 1; k <= 10; ++k) typed.push_back(whiteBatemanOn(fmt::format("T{}", k)));
  const Solution s = solved(example("bayer_circuit"), typed);
  CHECK(value(s, "fine_seed.solids") == within(1e-8, value(solved(example("bayer_circuit")), "fine_seed.solids")));
  CHECK(value(s, "T7.growth.rate") == within(1e-9, value(s, "T7.growth_rate")));
  CHECK(s.passes <= 25);
}

TEST_CASE("formulas that read other units hold at the answer") {
  const Solution s =
      solved(example("bayer_circuit"),
             {"classifier.partition.d50==0.7 * product.d50", "charge_feed.solids.flow==0.05 * product.solids",
              "T5.temperature==S4.temperature - 3", "product_split.split.product==0.1 + coarse.solids / 6000"});
  CHECK(value(s, "charge_seed.solids") == within(1e-8, 0.05 * value(s, "product.solids")));
  const Solution fixed =
      solved(example("bayer_circuit"),
             {fmt::format("classifier.partition.d50={}", 0.7 * value(s, "product.d50")),
              fmt::format("charge_feed.solids.flow={}", value(s, "charge_seed.solids")), "T5.temperature=67",
              fmt::format("product_split.split.product={}", 0.1 + value(s, "coarse.solids") / 6000)});
  CHECK(value(fixed, "product.d50") == within(1e-7, value(s, "product.d50")));
}

TEST_CASE("a controller finds the factor of the reference table") {
  const Solution s = solved(having(example("bayer_circuit"), "controllers", sizeControl));
  CHECK(value(s, "product.d50") == within(1e-9, 121.97));
  CHECK(value(s, "agglomerator.agglomeration.factor") == within(0.01, 2));
  CHECK(value(s, "T2.agglomeration.factor") == value(s, "size"));
}

TEST_CASE("several controllers work together, also through variables") {
  Project project = having(example("impeller_speed"), "controllers", R"({
      "size": {"adjust": "rpm", "range": [20, 300], "target": "product.passing_45", "value": "=2 + 1"},
      "solids": {"adjust": "product_split.split.product", "range": ["10 %", "60 %"], "target": "pump_off.solids_concentration", "value": 600},
      "tonnes": {"adjust": "liquor_feed.liquor.flow", "range": [500, 2000], "target": "production", "value": 100}})");
  const Solution s = solved(project);
  CHECK(value(s, "product.passing_45") == within(1e-8, 3));
  CHECK(value(s, "pump_off.solids_concentration") == within(1e-8, 600));
  CHECK(value(s, "production") == within(1e-8, 100));
  CHECK(value(s, "T1.agglomeration.factor") == within(1e-12, 0.3 + 0.00124 * std::pow(value(s, "rpm"), 1.4)));
}

TEST_CASE("a controller that cannot do its job says why") {
  const Project project = having(example("bayer_circuit"), "controllers", sizeControl);
  const Solution s = attempt(project, {"size.value=50"});
  CHECK(s.status == SolveStatus::controllerLimit);
  CHECK(contains(
      s.statusText(),
      "size: the controller cannot bring product.d50 to 50 µm: agglomerator.agglomeration.factor is at the low end"));
  CHECK(contains(attempt(project, {"size.target=spent.d50"}).statusText(), "undefined"));
  CHECK(contains(faultsOf(project, {"size.adjust=product.d50"}), "this is a result"));
  CHECK(contains(faultsOf(project, {"size.target=product.d5O"}), "unknown tag"));
  CHECK(contains(faultsOf(project, {"size.range=[-1, 2]"}), "out of range"));
  CHECK(contains(faultsOf(project, {"size.range=[2, 1]"}), "LOW below HIGH"));
  CHECK(contains(faultsOf(project, {"agglomerator.agglomeration.factor==2"}), "a formula gives this value"));
  CHECK(!attempt(project, {"solver.max_passes=20"}).solved());
}
