#include "tests/support/solving.hpp"

#include "core/model/flowsheet/editing.hpp"
#include "core/model/project/json.hpp"
#include "units/registry.hpp"

namespace gibbsflow::testing {
namespace {

std::string joined(const std::vector<Message>& messages) {
  std::string text;
  for (const Message& message : messages) text += describe(message) + "\n";
  return text;
}

}  // namespace

Project example(std::string_view name) {
  return Project::load(GIBBSFLOW_SOURCE_DIR "/flowsheets/" + std::string(name) + ".json");
}

Project with(Project project, const Settings& settings) {
  for (const std::string& setting : settings) applyAssignment(project, standardUnits(), setting);
  return project;
}

Solution attempt(const Project& project, const Settings& settings, const Solution* start) {
  return solve(Flowsheet::compile(with(project, settings), standardUnits()), {start});
}

Solution solved(const Project& project, const Settings& settings) {
  Solution solution = attempt(project, settings);
  if (!solution.solved()) throw std::runtime_error(solution.statusText());
  return solution;
}

double value(const Solution& solution, std::string_view tag) {
  const std::optional<double> number = solution.number(tag);
  if (!number) throw std::runtime_error(std::string(tag) + " is undefined");
  return *number;
}

const Stream& streamOf(const Solution& solution, std::string_view name) {
  return solution.streams.at(solution.flowsheet->findStream(name).value());
}

std::string messagesOf(const Solution& solution) {
  return joined(solution.flowsheet->messages()) + joined(solution.messages);
}

std::string faultsOf(const Project& project, const Settings& settings) {
  return joined(Flowsheet::check(with(project, settings), standardUnits())->messages());
}

Project oneUnit(std::string_view entry) {
  Project project = Project::parse(R"({
    "format": 1,
    "units": {
      "feed": {
        "type": "feed", "temperature": 75,
        "liquor": {"flow": 500, "caustic": 250, "a_c": 0.68, "c_s": 0.9, "nacl": 8, "na2so4": 5, "oxalate": 2, "toc": 9},
        "solids": {"flow": 50, "psd": {"model": "lognormal", "d50": 30, "sigma": 1.5}}
      }
    },
    "streams": {"in": {"from": "feed", "to": "unit"}}
  })");
  project.root()["units"]["unit"] = parseJson(entry);
  if (Flowsheet::check(project, standardUnits())->units().back().outletNames.size() == 1) {
    project.root()["streams"]["out"] = Value::object({{"from", "unit"}});
  }
  return project;
}

}  // namespace gibbsflow::testing
