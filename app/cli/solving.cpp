#include "app/cli/solving.hpp"

#include <algorithm>
#include <ostream>

#include "core/model/flowsheet/editing.hpp"
#include "core/model/flowsheet/percentile_notes.hpp"
#include "core/model/flowsheet/scenarios.hpp"
#include "units/registry.hpp"

namespace gibbsflow::cli {

std::vector<Option> projectOptions(bool withGet, std::vector<Option> own) {
  std::vector<Option> options{
      {"PROJECT", "FILE", "The project file", true},
      {"--scenario", "NAME", "Take the values of one of the project's scenarios"},
      {"--set", "TAG=VALUE", "Change a parameter first; the file is left as it is", false, true}};
  if (withGet) options.push_back({"--get", "TAG", "Print this value, as TAG<tab>VALUE<tab>UNIT", false, true});
  options.insert(options.end(), own.begin(), own.end());
  return options;
}

Project loadScenario(const Arguments& arguments) {
  Project project = Project::load(arguments.one("PROJECT").value());
  const std::optional<std::string> scenario = arguments.one("--scenario");
  return scenario ? inScenario(std::move(project), standardUnits(), *scenario) : project;
}

std::vector<std::string> applySettings(Project& project, const Arguments& arguments) {
  std::vector<std::string> tags;
  for (const std::string& assignment : arguments.all("--set")) {
    applyAssignment(project, standardUnits(), assignment);
    tags.emplace_back(tagOfAssignment(project, assignment));
  }
  return tags;
}

Project loadProject(const Arguments& arguments) {
  Project project = loadScenario(arguments);
  applySettings(project, arguments);
  return project;
}

Project loadProject(const Arguments& arguments, Console console) {
  Project project = loadScenario(arguments);
  std::vector<std::string> tags = tagsOfScenario(project, arguments.one("--scenario").value_or(""));
  std::ranges::move(applySettings(project, arguments), std::back_inserter(tags));
  if (tags.empty()) return project;
  const std::shared_ptr<const Flowsheet> flowsheet = Flowsheet::check(project, standardUnits());
  if (flowsheet->solvable()) printMessages(effectMessages(*flowsheet, tags), console);
  return project;
}

std::vector<Tag> requestedTags(const Arguments& arguments, const Flowsheet& flowsheet) {
  std::vector<Tag> tags;
  for (const std::string& text : arguments.all("--get")) tags.push_back(flowsheet.resolve(text));
  return tags;
}

std::vector<Tag> requestedTags(const Arguments& arguments, const Flowsheet& flowsheet, Console console) {
  std::vector<Tag> tags = requestedTags(arguments, flowsheet);
  printMessages(notesOnPercentiles(tags), console);
  return tags;
}

std::optional<Tag> lookUp(const Flowsheet& flowsheet, const std::string& tag) {
  try {
    return flowsheet.resolve(tag);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::string tagLine(const Tag& tag, const TagValue& value) {
  return tag.text + '\t' + formatValue(value) + '\t' + std::string(tag.dimension->unit);
}

void printMessages(std::span<const Message> messages, Console console) {
  for (const Message& message : messages) console.err << describe(message) << '\n';
}

ExitStatus exitStatusOf(const Solution& solution) {
  if (solution.solved()) return ExitStatus::done;
  return solution.status == SolveStatus::badFormula ? ExitStatus::badInput : ExitStatus::notReached;
}

}  // namespace gibbsflow::cli
