#include "core/model/flowsheet/scenarios.hpp"

#include <random>

#include "core/model/flowsheet/editing.hpp"
#include "core/model/project/json.hpp"
#include "tests/support/solving.hpp"
#include "tests/support/testing.hpp"
#include "units/registry.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

Project withScenarios(std::string_view json) {
  Project project = example("bayer_circuit");
  project.root()["scenarios"] = parseJson(json);
  return project;
}

CommandResult run(const Project& project, const std::string& command, std::vector<std::string> arguments) {
  const TemporaryFolder folder;
  arguments.insert(arguments.begin(), {command, folder.write("plant.json", project.text()).string()});
  return runGibbsflow(arguments);
}

/// The number after the first occurrence of the text.
double numberAfter(const std::string& out, const std::string& text) {
  REQUIRE(contains(out, text));
  return std::stod(out.substr(out.find(text) + text.size()));
}

constexpr std::string_view seasons = R"({"winter": {"T1.temperature": 75}, "hot, wet": {"T10.temperature": "149 F"}})";

}  // namespace

TEST_CASE("compare prints the base and each scenario, as --set and --scenario would solve them") {
  const Project project = withScenarios(seasons);
  const CommandResult all = run(project, "compare", {"--get", "T10.temperature", "--get", "product.d50"});
  CHECK(all.status == 0);
  CHECK(all.err.empty());
  CHECK(all.out.starts_with("scenario,T10.temperature,product.d50"));
  CHECK(all.out.find("base,60,") < all.out.find("winter,60,"));
  CHECK(contains(all.out, "\"hot, wet\",65,"));
  const double winter = value(solved(example("bayer_circuit"), {"T1.temperature=75"}), "product.d50");
  CHECK(numberAfter(all.out, "winter,60,") == within(1e-10, winter));
  CHECK(numberAfter(run(project, "solve", {"--scenario", "winter", "--get", "product.d50"}).out, "d50\t") ==
        within(1e-10, winter));
  CHECK_FALSE(contains(run(project, "compare", {"winter", "--get", "product.d50"}).out, "wet"));
  CHECK(run(project, "solve", {"--scenario", "winter", "--set", "T1.temperature=70", "--get", "T1.temperature"}).out ==
        "T1.temperature\t70\tdegC\n");
}

TEST_CASE("a faulty scenario is named, and keeps nothing else from solving") {
  const Project project = withScenarios(R"({"winter": {"T1.temprature": 75}, "gone": {"T99.volume": 1}})");
  CHECK(run(project, "solve", {"--get", "product.d50"}).status == 0);
  const CommandResult checked = run(project, "check", {});
  CHECK(checked.status == 2);
  CHECK(contains(checked.err, "in the scenario \"winter\": unknown key \"temprature\""));
  CHECK(contains(checked.err, "in the scenario \"gone\": nothing is named \"T99\""));
  const CommandResult compared = run(project, "compare", {"--get", "product.d50"});
  CHECK(compared.status == 2);
  CHECK(compared.out.empty());
  CHECK(contains(run(project, "solve", {"--scenario", "wintre"}).err, "did you mean \"winter\""));
}

TEST_CASE("what is tuned in a scenario is saved in that scenario") {
  const TemporaryFolder folder;
  const std::filesystem::path saved = folder.path() / "tuned.json";
  REQUIRE(run(withScenarios(seasons), "tune",
              {"--scenario", "winter", "--adjust", "agglomerator.agglomeration.factor=0.25:4", "--target",
               "product.d50=90", "--save", saved.string()})
              .status == 0);
  const Project project = Project::load(saved);
  CHECK(*project.root().find("units") == *example("bayer_circuit").root().find("units"));
  CHECK(*project.root().find("presets") == *example("bayer_circuit").root().find("presets"));
  CHECK(value(solved(inScenario(project, standardUnits(), "winter")), "product.d50") == within(1e-5, 90));
}

TEST_CASE("a recorded scenario gives back the parameters that it was recorded from") {
  const Settings changes{"T1.temperature=70",
                         "T2.agglomeration.factor=2",
                         "agglomerator.agglomeration.rate.model=growth",
                         "grower.volume=4 ML",
                         "T5.growth.model=veesler_boistelle",
                         "size_grid.refine=2",
                         "charge_feed.solids=null",
                         "T7.preset=agglomerator",
                         "T3.temperature=null"};
  const Project base = with(example("bayer_circuit"), {"T4.volume=1000", "T4.heat_of_precipitation=350"});
  std::mt19937 random(1);
  for (int trial = 0; trial < 20; ++trial) {
    Project wanted = base;
    for (const std::string& change : changes) {
      if (random() % 2 == 0) applyAssignment(wanted, standardUnits(), change);
    }
    for (const char* tag : {"T4.volume", "T4.heat_of_precipitation", "T9.temperature", "grower.nucleation.factor"}) {
      if (random() % 2 == 0) wanted.erase(tag);
    }
    Project project = base;
    recordScenario(project, standardUnits(), "trial", wanted);
    CAPTURE(inlineJson(scenariosOf(project).front().value));
    const auto expected = Flowsheet::check(wanted, standardUnits());
    const auto got = Flowsheet::check(inScenario(project, standardUnits(), "trial"), standardUnits());
    CHECK(got->solvable() == expected->solvable());
    for (const Tag& tag : expected->tags()) {
      if (tag.settable() && got->resolve(tag.text).constant != tag.constant) FAIL(tag.text);
    }
  }
}

TEST_CASE("renaming a unit or a preset reaches into the scenarios") {
  Project project = withScenarios(R"({"a": {"T1.volume": "=T1.temperature * 30", "T4.preset": "agglomerator"}})");
  project.rename("T1", "first");
  project.rename("agglomerator", "fine");
  CHECK(scenariosOf(project).front().value ==
        parseJson(R"({"first.volume": "=first.temperature * 30", "T4.preset": "fine"})"));
}

TEST_CASE("a change without effect is named, with what overrides it") {
  Project project = with(example("bayer_circuit"), {"T1.agglomeration.factor=2", "T2.agglomeration.factor=2"});
  project.root().erase("studies");  // or each check would tell of its saved sweep too
  project.root()["variables"] = parseJson(R"({"unread": 1, "idle": 1, "used": 2500})");
  project = with(project, {"T4.agglomeration.factor==idle", "T1.volume==used"});
  const auto warnings = [&](const std::string& setting) { return run(project, "check", {"--set", setting}).err; };
  CHECK(contains(warnings("agglomerator.agglomeration.factor=3"), "T1 and T2 override it"));
  CHECK_FALSE(contains(warnings("agglomerator.agglomeration.factor=3"), "no effect"));
  CHECK(contains(warnings("T5.agglomeration.factor=3"), "no effect: T5.agglomeration is switched off"));
  CHECK(contains(warnings("unread=3"), "no effect: no formula reads it"));
  CHECK(contains(warnings("idle=3"), "T4.agglomeration.factor reads it, but T4.agglomeration is switched off"));
  CHECK(warnings("used=3").empty());
  CHECK(warnings("T5.agglomeration.on=false").empty());

  project = with(project, {"T3.agglomeration.factor=2"});
  const std::string dead = "no effect: T1, T2 and T3 override it with their own agglomeration.factor";
  CHECK(contains(warnings("agglomerator.agglomeration.factor=3"), dead));
  CHECK(contains(
      run(project, "sweep", {"--vary", "agglomerator.agglomeration.factor=1:2:2", "--get", "product.d50"}).err, dead));
  project = with(project, {"T3.agglomeration.factor==agglomerator.agglomeration.factor"});
  CHECK_FALSE(contains(warnings("agglomerator.agglomeration.factor=3"), "no effect"));
}
