#include <fmt/core.h>

#include <algorithm>
#include <ostream>

#include "app/cli/solving.hpp"
#include "core/model/flowsheet/scenarios.hpp"
#include "core/studies/study.hpp"
#include "units/registry.hpp"

namespace gibbsflow::cli {
namespace {

ExitStatus runCheck(const Arguments& arguments, Console console) {
  const std::shared_ptr<const Flowsheet> flowsheet = Flowsheet::check(loadProject(arguments, console), standardUnits());
  std::vector<Message> ofParts = checkStudies(flowsheet);
  std::ranges::move(checkScenarios(*flowsheet, standardUnits()), std::back_inserter(ofParts));
  printMessages(flowsheet->messages(), console);
  printMessages(ofParts, console);
  if (!flowsheet->solvable() || hasErrors(ofParts)) return ExitStatus::badInput;
  console.out << fmt::format("{}: no errors in {} units and {} streams\n", *arguments.one("PROJECT"),
                             flowsheet->units().size(), flowsheet->project().entries(Section::streams).size());
  return ExitStatus::done;
}

}  // namespace

Command checkCommand() {
  return {"check",
          "List every fault in a project, without solving it",
          projectOptions(false),
          {"gibbsflow check plant.json"},
          runCheck};
}

}  // namespace gibbsflow::cli
