#include "tests/support/courses.hpp"

#include <fmt/core.h>

#include <fstream>
#include <sstream>

#include "core/base/system.hpp"
#include "core/dynamics/stability.hpp"
#include "core/model/project/json.hpp"
#include "units/registry.hpp"

namespace gibbsflow::testing {
namespace {

std::filesystem::path referencePath(std::string_view name) {
  return pathFromUtf8(GIBBSFLOW_SOURCE_DIR "/tests/data/courses/" + std::string(name));
}

}  // namespace

double Course::worstMassError() const {
  double worst = 0;
  for (const Solution& row : rows) worst = std::max(worst, row.massError());
  return worst;
}

std::string Course::messages() const {
  std::string text;
  for (const Message& message : outcome.messages) text += describe(message) + "\n";
  return text;
}

Course attemptCourse(const Project& project, const CoursePlan& plan) {
  Course run;
  const auto keep = [&run](double time, const Solution& now) {
    run.times.push_back(time);
    run.rows.push_back(now);
  };
  run.outcome = simulate(Flowsheet::compile(project, standardUnits()), standardUnits(), plan, {keep});
  return run;
}

Course course(const Project& project, const CoursePlan& plan) {
  Course run = attemptCourse(project, plan);
  if (!run.outcome.finished()) throw std::runtime_error(run.messages());
  return run;
}

Solution withStability(const Project& project, const Settings& settings) {
  Solution solution = solved(project, settings);
  checkStability(solution, StabilityCheck::exact);
  return solution;
}

Project tracerRow(const std::vector<std::string>& entries) {
  Project project = Project::parse(R"({
    "format": 1, "size_grid": {"min": 8, "max": 128, "nucleus": 9}, "streams": {},
    "units": {"feed": {"type": "feed", "liquor": {"flow": 100}, "solids": {"psd": {"d50": 32, "sigma": 1.2}}}}
  })");
  project.set("feed.solids.flow", tracerFlow);
  std::string from = "feed";
  for (std::size_t k = 1; k <= entries.size(); ++k) {
    const std::string name = fmt::format("U{}", k);
    project.root()["units"][name] = parseJson(entries[k - 1]);
    project.root()["streams"][fmt::format("S{}", k)] = Value::object({{"from", from}, {"to", name}});
    from = name;
  }
  project.root()["streams"]["out"] = Value::object({{"from", from}});
  return project;
}

std::vector<std::vector<std::string>> referenceRows(std::string_view table) {
  std::ifstream file(referencePath(table));
  std::vector<std::vector<std::string>> rows;
  std::string line;
  for (std::getline(file, line); std::getline(file, line);) {
    std::istringstream cells(line);
    std::vector<std::string>& row = rows.emplace_back();
    for (std::string cell; std::getline(cells, cell, '\t');) row.push_back(cell);
  }
  return rows;
}

Project referenceCase(const std::string& file) {
  return file.starts_with("time_") ? Project::load(referencePath(file)) : example(file.substr(0, file.rfind('.')));
}

}  // namespace gibbsflow::testing
