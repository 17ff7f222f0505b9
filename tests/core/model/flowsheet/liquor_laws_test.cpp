#include <fmt/core.h>

#include <cmath>

#include "core/model/project/json.hpp"
#include "tests/support/solving.hpp"
#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

Project tank() {
  return oneUnit(R"({"type": "precipitator", "volume": 3000, "temperature": 65, "growth": {}})");
}

std::string formulaFor(std::string_view law, std::string_view formula) {
  return fmt::format(R"(liquor_laws.{}={{"model": "formula", "formula": "{}"}})", law, formula);
}

Project withVariables(Project project, std::string_view variables) {
  project.root()["variables"] = parseJson(variables);
  return project;
}

int count(std::string_view text, std::string_view part) {
  int found = 0;
  for (std::size_t at = text.find(part); at != std::string_view::npos; at = text.find(part, at + 1)) ++found;
  return found;
}

}  // namespace

TEST_CASE("the chosen solubility drives a tank, and a factor multiplies it") {
  const Solution plain = solved(tank());
  const Solution scaled = solved(tank(), {"liquor_laws.solubility.factor=1.1"});
  CHECK(value(scaled, "in.saturation") == within(1e-13, 1.1 * value(plain, "in.saturation")));
  CHECK(value(scaled, "liquor_laws.solubility.factor") == 1.1);

  const Project own = with(withVariables(tank(), R"({"a": 6.21, "b": "=2 * 1243.35"})"),
                           {formulaFor("solubility", "=caustic * exp(a - b / (temperature + 273.15))")});
  for (const Solution& s : {solved(own), solved(own, {"unit.type=plug_flow", "unit.volume=1e7"})}) {
    const double caustic = value(s, "out.caustic");
    CHECK(value(s, "out.saturation") == within(1e-12, caustic * std::exp(6.21 - 2486.7 / 338.15)));
    CHECK(value(s, "out.alumina") > value(s, "out.saturation"));
  }
  const Solution s = solved(own);
  const double sigma = (value(s, "out.alumina") - value(s, "out.saturation")) / value(s, "out.caustic");
  CHECK(value(s, "unit.growth_rate") ==
        within(1e-9, 7.4e12 * std::exp(-8500 / 338.15) * sigma * sigma / std::sqrt(value(s, "out.caustic"))));
}

TEST_CASE("the chosen density converts every g/L and volume") {
  for (const std::string& law :
       {std::string("liquor_laws.density.model=laliberte"), std::string("liquor_laws.density.factor=1.03"),
        formulaFor("density", "1020 + 0.8 * soda + 0.5 * alumina - 0.5 * temperature")}) {
    CAPTURE(law);
    const Solution s = solved(tank(), {law});
    CHECK(value(s, "in.caustic") == within(1e-11, 250));
    CHECK(value(s, "in.liquor") == within(1e-11, 500 * value(s, "in.liquor_density") / 1000));
    CHECK(std::abs(value(s, "in.liquor") / value(solved(tank()), "in.liquor") - 1) > 1e-3);
    CHECK(value(s, "unit.residence_time") == within(1e-12, 3000 / value(s, "out.volume")));
    CHECK(s.massError() < 1e-12);
    const Solution settled =
        solved(oneUnit(R"({"type": "thickener", "underflow_solids": 0.5, "overflow_solids": 3})"), {law});
    CHECK(value(settled, "unit.overflow.solids_concentration") == within(1e-10, 3));
  }
  CHECK(value(solved(tank(), {formulaFor("density", "1300 - temperature + 0 * caustic")}), "in.liquor") ==
        within(1e-12, 500 * 1.225));
}

TEST_CASE("a law outside its range warns once, with the place") {
  CHECK(solved(tank()).messages.empty());
  const std::pair<Settings, std::string> cases[]{
      {{"unit.temperature=35"},
       R"(rosenberg_healy is used outside its range in "unit" and 1 other place: the temperature is 35 °C, below 40 °C)"},
      {{"feed.liquor.caustic=420", "feed.liquor.a_c=0.6"}, "above 400 g/L"},
      {{"feed.liquor.caustic=50", "feed.temperature=110"}, R"(weak liquor, is used outside its range in "in")"},
      {{"liquor_laws.solubility.model=pitzer", "feed.liquor.caustic=300"}, "above 6 mol/kg"},
      {{"liquor_laws.density.model=laliberte", "feed.temperature=95"}, "with NaAl(OH)4, the temperature is 95 °C"},
      {{formulaFor("solubility", "0.3 * caustic"), "liquor_laws.solubility.range.max_temperature=70"}, R"(in "in")"}};
  for (const auto& [settings, words] : cases) {
    const std::string said = messagesOf(solved(tank(), settings));
    CAPTURE(said);
    CHECK(contains(said, words));
    CHECK(count(said, "outside its range") == 1);
  }
}

TEST_CASE("the viscosity warns only where something depends on it, or its tag is asked for") {
  const Project hot =
      with(tank(), {"unit.temperature=80", R"(unit.agitation={"speed": 10, "kinematic_viscosity": "liquor"})"});
  const Solution s = solved(hot);
  CHECK(messagesOf(s).empty());
  const double nu = 1e-3 * value(s, "unit.viscosity") / value(s, "unit.liquor_density");
  CHECK(value(s, "unit.agitation.kinematic_viscosity") == within(1e-13, nu));
  CHECK(value(s, "unit.agitation.shear_rate") == within(1e-13, std::sqrt(value(s, "unit.agitation.dissipation") / nu)));

  const Project sheared = with(hot, {R"(unit.agglomeration={"rate": {"model": "mumtaz"}, "factor": 1e-3})"});
  const Solution own = solved(sheared);
  const Solution given =
      solved(sheared,
             {fmt::format("unit.agitation.kinematic_viscosity={}", value(own, "unit.agitation.kinematic_viscosity"))});
  CHECK(value(own, "out.number") == within(1e-9, value(given, "out.number")));
  CHECK(count(messagesOf(own), "liquor_laws.viscosity") == 1);
  CHECK(messagesOf(given).empty());
  CHECK(contains(messagesOf(solved(withVariables(hot, R"({"x": "=out.viscosity"})"))), "liquor_laws.viscosity"));
  CHECK(contains(faultsOf(tank(), {"unit.agitation.speed=10"}), "that of cold water"));
  CHECK(contains(faultsOf(hot, {"unit.agitation.kinematic_viscosity=liqour"}), R"(nor "liquor")"));

  const TemporaryFolder folder;
  const std::string file = folder.write("hot.json", hot.text()).string();
  CHECK(runGibbsflow({"solve", file, "--get", "out.d50"}).err.empty());
  for (const char* tag : {"out.viscosity", "unit.viscosity", "unit.agitation.reynolds"})
    CHECK(count(runGibbsflow({"solve", file, "--get", tag}).err, "laliberte is used outside its range") == 1);
}

TEST_CASE("a law's formula is checked, and never stands in quietly") {
  CHECK(contains(faultsOf(tank(), {formulaFor("solubility", "0.3 * causic")}), "did you mean"));
  CHECK(contains(faultsOf(tank(), {formulaFor("density", "saturation")}), "cannot read"));
  CHECK(contains(faultsOf(tank(), {formulaFor("solubility", "0.3 *")}), "ends too soon"));
  CHECK(contains(faultsOf(tank(), {formulaFor("solubility", "0.3 * out.caustic")}), "needed before the solve"));
  CHECK(contains(faultsOf(tank(), {"liquor_laws.solubility.formula=80"}), "applies only with model formula"));
  CHECK(contains(attempt(tank(), {formulaFor("solubility", "ln(temperature - 70)")}).statusText(),
                 R"(no possible solubility in "unit")"));
  CHECK(contains(attempt(tank(), {formulaFor("density", "1.25")}).statusText(), "no possible density"));
  CHECK(faultsOf(tank(), {formulaFor("solubility", "80"), "liquor_laws.solubility.model=pitzer"}).empty());
}

TEST_CASE("a project's own names win over those of the liquor laws") {
  const Solution s = solved(withVariables(tank(), R"({"temperature": 80})"), {formulaFor("solubility", "temperature")});
  CHECK(value(s, "out.saturation") == 80);
  CHECK(contains(messagesOf(s), "the project's variable of that name"));
  CHECK(value(solved(withVariables(tank(), R"({"liquor_laws": 2, "x": "=2 * liquor_laws"})")), "x") == 4);
}

TEST_CASE("the Bayer tags are those of a log-normal feed") {
  const Solution s = solved(tank());
  const double spread = std::pow(std::log(1.5), 2);
  CHECK(value(s, "in.retained_45") == within(1e-5, 50 * std::erfc(1 / std::numbers::sqrt2)));
  CHECK(value(s, "in.mean_size") == within(2e-4, 30 * std::exp(spread / 2)));
  const double sauter = 30 * std::exp(-spread / 2);
  CHECK(value(s, "in.sauter_size") == within(2e-4, sauter));
  const double litres = 1000 * LiquorProperties(streamOf(s, "in").liquor).standardVolume();
  CHECK(value(s, "in.surface_per_litre") == within(2e-4, 6e6 / sauter * 50 / 2.42 / litres));
  const double particles = 50 / particleMass(30 * std::exp(-1.5 * spread));
  CHECK(value(s, "in.number_per_kg") == within(1e-3, particles / (1000 * value(s, "in.mass"))));
  CHECK(value(s, "in.number_concentration") == within(1e-3, particles / (500 + 50 / 2.42)));
  CHECK(value(s, "in.density") == within(1e-12, (500 * value(s, "in.liquor_density") + 50e3) / (500 + 50 / 2.42)));
}

TEST_CASE("MW gives the molar mass of a component or a chemical formula") {
  const auto of = [](const std::string& formula) {
    Project project = withVariables(tank(), R"({"MW": 2, "NaOH": 1})");
    project.root()["variables"]["x"] = formula;
    return project;
  };
  CHECK(value(solved(of(R"(=MW * MW("NaOH"))")), "x") == 2 * 39.997);
  CHECK(value(solved(of("=MW('Al2O3') / MW( 'gibbsite' )")), "x") == 101.961 / 78.004);
  for (const auto& [formula, mass] :
       {std::pair{"Ca(OH)2", 74.093}, {"Na2CO3.10H2O", 286.141}, {"K4[Fe(CN)6]", 368.35}, {"SiO2", 60.084}})
    CHECK(value(solved(of(fmt::format("=MW('{}')", formula))), "x") == within(3e-5, mass));
  for (const char* bad :
       {"=MW('Xx2')", "=MW('naoh')", "=MW('')", "=MW('Ca(OH')", "=MW(NaOH)", "=MW('NaOH", "=MW('H2O.')"})
    CHECK(contains(faultsOf(of(bad)), "MW"));
  Project renamed = of("=NaOH * MW('NaOH')");
  renamed.rename("NaOH", "dose");
  CHECK(renamed.find("x")->text() == "=dose * MW('NaOH')");
}
