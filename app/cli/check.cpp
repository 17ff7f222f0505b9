#include <fmt/core.h>

#include <ostream>

#include "app/cli/solving.hpp"
#include "core/studies/study.hpp"
#include "units/registry.hpp"

namespace gibbsflow::cli {
namespace {

ExitStatus runCheck(const Arguments& arguments, Console console) {
  const std::shared_ptr<const Flowsheet> flowsheet = Flowsheet::check(loadProject(arguments), standardUnits());
  const std::vector<Message> ofStudies = checkStudies(flowsheet);
  printMessages(flowsheet->messages(), console);
  printMessages(ofStudies, console);
  if (!flowsheet->solvable() || hasErrors(ofStudies)) return ExitStatus::badInput;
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
