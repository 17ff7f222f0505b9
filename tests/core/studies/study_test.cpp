#include <algorithm>

#include "tests/support/studies.hpp"
#include "units/registry.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

TEST_CASE("a faulty study is refused with the place, the value and the rule") {
  const Project project = sampleProject();
  const std::pair<const char*, const char*> faults[]{
      {R"([])", "a study is a group"},
      {R"({"type": "swep"})", "did you mean \"sweep\""},
      {R"({"type": "sweep", "very": []})", "did you mean \"vary\""},
      {R"({"type": "sweep", "vary": 3})", "is a list"},
      {R"({"type": "sweep", "vary": [{"tag": "T1.volum"}]})", "did you mean \"volume\""},
      {R"({"type": "sweep", "vary": [{"tag": "product.d50"}]})", "this is a result"},
      {R"({"type": "sweep", "vary": [{"tag": "T1.growth.model"}]})", "not a number"},
      {R"({"type": "sweep", "vary": [{"tag": "T1.volume", "from": 1, "to": 2}]})", "\"count\" is missing"},
      {R"({"type": "sweep", "vary": [{"tag": "T1.volume", "from": 1, "to": 2, "count": 2.5}]})", "the count is 2.5"},
      {R"({"type": "sweep", "vary": [{"tag": "T1.volume", "from": "1 kW", "to": 2, "count": 2}]})", "is a power"},
      {R"({"type": "sweep", "vary": [{"tag": "T1.volume", "from": 0, "to": 2, "count": 2, "log": true}]})", "above 0"},
      {R"({"type": "sweep", "vary": [{"tag": "T1.volume", "from": 1, "to": 2, "count": 4000},
                                     {"tag": "T2.volume", "from": 1, "to": 2, "count": 4000}]})",
       "16000000 cases, and the limit is"},
      {R"({"type": "tune", "adjust": [{"tag": "T1.volume", "low": 2, "high": 1}]})", "must be under the high one"},
      {R"({"type": "tune", "adjust": [{"tag": "T1.volume", "low": -2, "high": 1}]})", "the bound -2 m³ is not allowed"},
      {R"({"type": "tune", "adjust": [{"tag": "size_grid.refine", "low": 1, "high": 4}]})", "whole number"},
      {R"({"type": "tune", "adjust": [{"tag": "T1.volume", "low": 1, "high": 2}, {"tag": "T1.volume"}]})", "twice"},
      {R"({"type": "optimise", "maximise": "product.d50", "minimise": "product.d50"})", "either"},
      {R"({"type": "sensitivity", "of": "product.d50", "step": 5})", "below 1"},
      {R"({"type": "table", "rows": "tanks", "columns": ["growth_rat"]})", "growth_rate"},
  };
  for (const auto& [json, expected] : faults) {
    const std::string text = faultsOf(project, json);
    INFO(text);
    CHECK(contains(text, expected));
    CHECK(contains(text, "bayer_circuit.json:"));
  }
}

TEST_CASE("checking finds every fault of every study, and none in the sample") {
  Project project = sampleProject();
  CHECK(checkStudies(Flowsheet::check(project, standardUnits())).empty());
  project.root()["studies"] = Value::object({{"one", Value::object({{"type", "tune"}})}, {"two", 3}});
  CHECK(checkStudies(Flowsheet::check(project, standardUnits())).size() == 3);
}

TEST_CASE("a parameter under a controller cannot be varied") {
  std::string text = formulaProject(R"("k": 1)");
  text.insert(
      1,
      R"("controllers": {"hold": {"adjust": "tee.split.side", "range": [0, 1], "target": "side.mass", "value": 30}},)");
  CHECK(contains(faultsOf(Project::parse(text), R"({"type": "tune", "adjust": [{"tag": "tee.split.side"}]})"),
                 "hold.value"));
}

TEST_CASE("renaming carries through a saved study, for variables too") {
  Project project = Project::parse(formulaProject(R"("k": 1)"));
  project.root()["studies"]["s"] = Value::object(
      {{"type", "sensitivity"}, {"of", listedTag("side.mass")}, {"parameters", Value::list({listedTag("k")})}});
  project.rename("k", "gain");
  project.rename("side", "bleed");
  const Study study = readStudy("s", savedStudy(project, "s"), Flowsheet::compile(project, standardUnits()));
  CHECK(study.inputs.at(0).text == "gain");
  CHECK(study.outputs.at(0).text == "bleed.mass");
}

TEST_CASE("sensitivity ranks a power law's parameters by their exponents") {
  const Findings findings =
      findingsOf(Project::parse(formulaProject(R"("a": 2, "b": 3, "c": 5, "y": "=a * b^2 / c^0.5")")),
                 R"({"type": "sensitivity", "of": "y", "step": "1 %"})");
  const ReportTable& table = findings.tables.at(0);
  const std::pair<const char*, double> exponents[]{{"b", 2}, {"a", 1}, {"c", -0.5}};
  for (std::size_t i = 0; i < 3; ++i) {
    CHECK(table.rows.at(i)[0].text() == exponents[i].first);
    CHECK(cellAt(table, exponents[i].first, "Elasticity").number() == within(1e-4, exponents[i].second));
  }
  CHECK(cellAt(table, "water.temperature", "High").number() == 26);
  CHECK(cellAt(table, "water.temperature", "Change at high") == Value(0));
}

TEST_CASE("sensitivity tries a preset's parameter once, and not in each unit") {
  const Study study = studyOf(sampleProject(), R"({"type": "sensitivity", "of": "product.d50"})");
  const auto tries = [&](std::string_view tag) { return std::ranges::count(study.inputs, tag, &Tag::text) == 1; };
  CHECK(tries("agglomerator.agglomeration.factor"));
  CHECK(tries("grower.growth.factor"));
  CHECK(tries("T1.temperature"));
  CHECK_FALSE(tries("T1.agglomeration.factor"));
  CHECK_FALSE(tries("grower.agglomeration.factor"));
}
