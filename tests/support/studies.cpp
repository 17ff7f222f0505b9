#include "tests/support/studies.hpp"

#include <algorithm>

#include "core/model/project/json.hpp"
#include "units/registry.hpp"

namespace gibbsflow::testing {

std::string formulaProject(std::string_view variables) {
  return R"({"format": 1,
  "units": {"water": {"type": "feed", "temperature": "25 degC", "liquor": {"flow": "100 t/h"}},
            "tee": {"type": "splitter", "split": {"side": 0.25, "main": "rest"}}},
  "streams": {"in": {"from": "water", "to": "tee"}, "side": {"from": "tee.side"}, "main": {"from": "tee.main"}},
  "variables": {)" +
         std::string(variables) + "}}";
}

Project sampleProject(std::string_view name) {
  return Project::load(sourcePath("flowsheets") / name);
}

Study studyOf(const Project& project, std::string_view json) {
  Project withStudy = project;
  withStudy.root()["studies"]["test"] = parseJson(json);
  withStudy = Project::parse(withStudy.text(), project.path());
  return readStudy("test", savedStudy(withStudy, "test"), Flowsheet::compile(withStudy, standardUnits()));
}

std::string faultsOf(const Project& project, std::string_view json) {
  try {
    studyOf(project, json);
    return {};
  } catch (const InputError& error) {
    return error.what();
  }
}

Findings findingsOf(const Project& project, std::string_view json) {
  return runStudy(studyOf(project, json), standardUnits());
}

std::vector<Case> casesOf(const Study& study, StudyOptions options) {
  std::vector<Case> cases;
  options.deliver = [&cases](const Case& each) { cases.push_back(each); };
  runStudy(study, standardUnits(), options);
  return cases;
}

const ReportTable& tableNamed(const std::vector<ReportTable>& tables, std::string_view name) {
  return tables.at(std::ranges::find(tables, name, &ReportTable::name) - tables.begin());
}

const Value& cellAt(const ReportTable& table, std::string_view row, std::string_view column) {
  const auto found = std::ranges::find(table.rows, row, [](const Row& each) { return each[0].text(); });
  return table.rows.at(found - table.rows.begin())
      .at(std::ranges::find(table.columns, column, &ReportColumn::title) - table.columns.begin());
}

bool warns(const Findings& findings, std::string_view part) {
  return std::ranges::any_of(findings.warnings, [part](const std::string& text) { return contains(text, part); });
}

}  // namespace gibbsflow::testing
