#include <fmt/core.h>

#include <ostream>

#include "app/cli/solving.hpp"
#include "units/registry.hpp"

namespace gibbsflow::cli {
namespace {

ExitStatus runCheck(const Arguments& arguments, Console console) {
  const std::shared_ptr<const Flowsheet> flowsheet = Flowsheet::compile(loadProject(arguments), standardUnits());
  printMessages(flowsheet->messages(), console);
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
