#include <fmt/core.h>

#include "app/cli/solving.hpp"
#include "app/cli/studying.hpp"
#include "core/model/flowsheet/editing.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/model/project/json.hpp"
#include "core/studies/run_in_time.hpp"
#include "units/registry.hpp"

namespace gibbsflow::cli {
namespace {

Value typedTime(const std::string& option, std::string_view typed) {
  Value time = parseTyped(typed);
  try {
    hoursIn(time);
  } catch (const QuantityError& error) {
    throw InputError(option, error.what());
  }
  return time;
}

Value typedStep(const std::string& typed, const Project& project) {
  // A time may hold a colon, as may a name, so the time ends at the first one that leaves a known name.
  const auto leavesName = [&](std::size_t colon) {
    const std::string_view rest = std::string_view(typed).substr(colon + 1);
    return rest.find('=') != std::string_view::npos && project.sectionOf(splitTag(tagOfAssignment(project, rest)).name);
  };
  std::size_t colon = typed.find(':');
  while (colon != std::string::npos && !leavesName(colon)) colon = typed.find(':', colon + 1);
  if (colon == std::string::npos) colon = typed.find(':');
  if (colon == std::string::npos || typed.find('=', colon) == std::string::npos)
    throw InputError("--at", fmt::format("\"{}\" is not TIME:TAG=VALUE", typed));

  const std::string_view assignment = std::string_view(typed).substr(colon + 1);
  const Value time = typedTime("--at", typed.substr(0, colon));
  const std::string tag(tagOfAssignment(project, assignment));
  Project changed = project;
  applyAssignment(changed, standardUnits(), assignment);
  const Value* value = changed.find(tag);
  return Value::object({{"time", time}, {"tag", tag}, {"value", value != nullptr ? *value : Value()}});
}

Value typedRows(const Arguments& arguments) {
  if (arguments.has("--for") == arguments.has("--times"))
    throw InputError("", "say which rows to print, either with --for TIME or with --times T1,T2,...");
  Value study = Value::object();
  if (const auto duration = arguments.one("--for")) study["for"] = typedTime("--for", *duration);
  if (const auto every = arguments.one("--every")) {
    if (arguments.has("--times")) throw InputError("--every", "it goes with --for, and not with --times");
    study["every"] = typedTime("--every", *every);
    if (!(hoursIn(study["every"]) > 0)) throw InputError("--every", fmt::format("\"{}\" must be above 0", *every));
  }
  study["times"] = Value::list();
  for (const std::string& list : arguments.all("--times")) {
    for (std::size_t begin = 0, end = 0; end != std::string::npos; begin = end + 1) {
      end = list.find(',', begin);
      study["times"].items().push_back(typedTime("--times", std::string_view(list).substr(begin, end - begin)));
    }
  }
  return study;
}

ExitStatus runSimulate(const Arguments& arguments, Console console) {
  const Project project = loadProject(arguments);
  if (!arguments.has("--get")) throw InputError("--get", "name at least one tag to print, as in --get product.d50");
  Value study = typedRows(arguments);
  if (const auto from = arguments.one("--from")) {
    if (from != "steady" && from != "initial")
      throw InputError("--from", fmt::format("\"{}\" is neither steady nor initial", *from));
    study["from"] = *from;
  }
  if (const auto tolerance = arguments.one("--tolerance")) study["tolerance"] = parseTyped(*tolerance);
  if (const auto file = arguments.one("--schedule")) study["schedule"] = *file;
  if (const auto sheet = arguments.one("--sheet")) {
    if (!arguments.has("--schedule")) throw InputError("--sheet", "it goes with --schedule");
    study["schedule"] = Value::object({{"data", study["schedule"]}, {"sheet", *sheet}});
  }
  study["at"] = Value::list();
  for (const std::string& typed : arguments.all("--at")) study["at"].items().push_back(typedStep(typed, project));
  return runTypedStudy(StudyType::simulate, study, arguments, console);
}

}  // namespace

Command simulateCommand() {
  return {"simulate",
          "Run a project in time, and print the course as CSV",
          projectOptions(
              false, {{"--get", "TAG", "Print this value, as a column", false, true},
                      {"--for", "TIME", "How long to run: hours, or with a unit, as in \"60 d\""},
                      {"--every", "TIME", "The time between rows; by default a hundredth of the run"},
                      {"--times", "T1,T2,...", "Print just these rows, instead of --for", false, true},
                      {"--from", "steady|initial", "Where to start; by default initial, if any vessel has that group"},
                      {"--at", "TIME:TAG=VALUE", "Change a parameter at that time", false, true},
                      {"--schedule", "FILE", "A table of times and parameters, whose values hold until the next row"},
                      {"--sheet", "NAME", "The schedule's sheet, by name or number"},
                      {"--store", "FILE.sqlite", "Keep the run in a run store"},
                      {"--save-study", "NAME", "Also save this run in PROJECT"},
                      {"--report", "FILE.xlsx|FILE.csv", "Write the course, in Excel with charts"},
                      {"--tolerance", "SHARE", "The relative error allowed in a step; 1e-5 by default"}}),
          {"gibbsflow simulate plant.json --for '60 d' --at 0:agglomerator.agglomeration.factor=2 --get product.d50",
           "gibbsflow simulate plant.json --for '30 d' --every 8 --schedule feed.csv --get product.solids",
           "gibbsflow simulate flask.json --times 1,2,4,8 --get flask.d50 --get flask.a_c"},
          runSimulate};
}

}  // namespace gibbsflow::cli
