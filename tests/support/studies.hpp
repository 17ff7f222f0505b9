#pragma once

#include "core/studies/case_runner.hpp"
#include "tests/support/testing.hpp"

namespace gibbsflow::testing {

/// Water through a splitter, with these variables as JSON members. Its results are closed forms, and cost nothing.
std::string formulaProject(std::string_view variables);

Project sampleProject(std::string_view name = "bayer_circuit.json");
Study studyOf(const Project& project, std::string_view json);
/// The messages with which a study is refused; empty if it is not.
std::string faultsOf(const Project& project, std::string_view json);

Findings findingsOf(const Project& project, std::string_view json);
std::vector<Case> casesOf(const Study& study, StudyOptions options = {});

const ReportTable& tableNamed(const std::vector<ReportTable>& tables, std::string_view name);
/// The cell under this title, in the first row that starts with `row`.
const Value& cellAt(const ReportTable& table, std::string_view row, std::string_view column);
bool warns(const Findings& findings, std::string_view part);

}  // namespace gibbsflow::testing
