#include "core/results/reports/reference.hpp"

#include <ostream>

#include "app/cli/command.hpp"
#include "core/model/project/json.hpp"
#include "units/registry.hpp"

namespace gibbsflow::cli {

Command referenceCommand() {
  return {"reference",
          "Print every unit type's parameters and results",
          {{"--schema", "", "As a JSON Schema for editors, instead of Markdown"}},
          {"gibbsflow reference", "gibbsflow reference --schema"},
          [](const Arguments& arguments, Console console) {
            console.out << (arguments.has("--schema") ? formatJson(projectSchema(standardUnits())) + '\n'
                                                      : parameterReference(standardUnits()));
            return ExitStatus::done;
          }};
}

}  // namespace gibbsflow::cli
