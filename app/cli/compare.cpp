#include <fmt/core.h>

#include <algorithm>
#include <ostream>

#include "app/cli/solving.hpp"
#include "core/dynamics/stability.hpp"
#include "core/model/flowsheet/percentile_notes.hpp"
#include "core/model/flowsheet/scenarios.hpp"
#include "core/results/reports/csv.hpp"
#include "core/studies/settings.hpp"
#include "units/registry.hpp"

namespace gibbsflow::cli {
namespace {

struct Way {
  std::string name;
  std::shared_ptr<const Flowsheet> flowsheet;
};

std::vector<Message> ofScenario(std::vector<Message> messages, const std::string& name) {
  for (Message& message : messages) {
    if (name != baseScenario) message.text = fmt::format("in the scenario \"{}\": {}", name, message.text);
  }
  return messages;
}

/// The base first. All are checked before any is solved.
std::vector<Way> checkedWays(const Arguments& arguments, Console console) {
  const Project project = loadScenario(arguments);
  std::vector<std::string> names = arguments.all("SCENARIO");
  if (names.empty()) {
    for (const Member& scenario : scenariosOf(project)) names.push_back(scenario.key);
  }
  std::erase(names, baseScenario);
  names.emplace(names.begin(), baseScenario);
  std::vector<Way> ways;
  for (const std::string& name : names) {
    Project changed = inScenario(project, standardUnits(), name);
    std::vector<std::string> tags = applySettings(changed, arguments);
    const auto flowsheet = Flowsheet::check(std::move(changed), standardUnits());
    if (!flowsheet->solvable()) throw InputError(ofScenario(flowsheet->messages(), name));
    if (!ways.empty()) tags = tagsOfScenario(project, name);
    printMessages(ofScenario(effectMessages(*flowsheet, tags), name), console);
    ways.push_back({name, flowsheet});
  }
  return ways;
}

ExitStatus runCompare(const Arguments& arguments, Console console) {
  const std::vector<std::string>& tags = arguments.all("--get");
  if (tags.empty()) throw InputError("--get", "name at least one tag to compare, as in --get product.d50");
  const std::vector<Way> ways = checkedWays(arguments, console);
  Row header{"scenario"};
  std::vector<Tag> known;
  for (const std::string& tag : tags) {
    const auto knows = [&](const Way& way) { return lookUp(*way.flowsheet, tag).has_value(); };
    const auto way = std::ranges::find_if(ways, knows);
    known.push_back((way != ways.end() ? *way : ways.front()).flowsheet->resolve(tag));  // or throws, with a suggestion
    header.emplace_back(tag);
  }
  printMessages(notesOnPercentiles(known), console);
  console.out << csvLine(header);
  ExitStatus status = ExitStatus::done;
  for (const auto& [name, flowsheet] : ways) {
    std::vector<Message> messages = flowsheet->messages();
    std::erase_if(messages, [&, own = flowsheet](const Message& message) {
      return own != ways.front().flowsheet && std::ranges::count(ways.front().flowsheet->messages(), message) > 0;
    });
    Solution solution = solve(flowsheet);
    checkStability(solution, checkFor(known));
    messages.insert(messages.end(), solution.messages.begin(), solution.messages.end());
    printMessages(ofScenario(std::move(messages), name), console);
    status = std::max(status, exitStatusOf(solution));
    Row row{name};
    for (const std::string& text : tags) {
      const std::optional<Tag> tag = lookUp(*flowsheet, text);
      const Value cell = solution.solved() && tag ? cellOf(solution.read(*tag)) : Value();
      row.push_back(cell.isNull() && solution.solved() ? "undefined" : cell);
    }
    console.out << csvLine(row);
  }
  return status;
}

}  // namespace

Command compareCommand() {
  return {"compare",
          "Solve the project and its scenarios, and print them side by side as CSV",
          projectOptions(true,
                         {{"SCENARIO", "NAME", "The scenarios to compare with the base; otherwise all", false, true}}),
          {"gibbsflow compare plant.json --get product.d50 --get product.solids",
           "gibbsflow compare plant.json winter 'T4 off line' --get product.d50"},
          runCompare};
}

}  // namespace gibbsflow::cli
