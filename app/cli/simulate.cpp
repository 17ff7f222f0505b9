#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <ostream>
#include <utility>

#include "app/cli/progress.hpp"
#include "app/cli/solving.hpp"
#include "core/base/system.hpp"
#include "core/dynamics/stability.hpp"
#include "core/import/times.hpp"
#include "core/model/flowsheet/editing.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/results/file_guard.hpp"
#include "core/results/reports/course_report.hpp"
#include "core/results/reports/csv.hpp"
#include "core/studies/schedule.hpp"
#include "core/studies/settings.hpp"
#include "units/registry.hpp"

namespace gibbsflow::cli {
namespace {

double typedTime(const std::string& option, std::string_view typed) {
  try {
    return parseQuantity(typed, dim::time);
  } catch (const QuantityError&) {
    if (const std::optional<double> hours = durationIn(typed)) return *hours;
    throw InputError(option, fmt::format(R"("{}" is no time: write hours, or a duration such as "60 d")", typed));
  }
}

Change typedChange(const std::string& typed, const Project& project) {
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
  Change change{typedTime("--at", typed.substr(0, colon)), std::string(tagOfAssignment(project, assignment))};
  Project changed = project;
  applyAssignment(changed, standardUnits(), assignment);
  if (const Value* value = changed.find(change.tag)) change.value = *value;
  return change;
}

void readRows(const Arguments& arguments, CoursePlan& plan) {
  if (arguments.has("--for") == arguments.has("--times"))
    throw InputError("", "say which rows to print, either with --for TIME or with --times T1,T2,...");
  if (const auto duration = arguments.one("--for")) plan.duration = typedTime("--for", *duration);
  if (const auto every = arguments.one("--every")) {
    if (arguments.has("--times")) throw InputError("--every", "it goes with --for, and not with --times");
    plan.every = typedTime("--every", *every);
    if (!(plan.every > 0)) throw InputError("--every", fmt::format("\"{}\" must be above 0", *every));
  }
  for (const std::string& list : arguments.all("--times")) {
    for (std::size_t begin = 0, end = 0; end != std::string::npos; begin = end + 1) {
      end = list.find(',', begin);
      plan.times.push_back(typedTime("--times", std::string_view(list).substr(begin, end - begin)));
    }
  }
}

CoursePlan typedPlan(const Arguments& arguments, const Flowsheet& flowsheet, Console console) {
  CoursePlan plan;
  readRows(arguments, plan);
  if (const auto from = arguments.one("--from")) {
    if (from != "steady" && from != "initial")
      throw InputError("--from", fmt::format("\"{}\" is neither steady nor initial", *from));
    plan.from = from == "steady" ? StartFrom::steady : StartFrom::initial;
  }
  if (const auto tolerance = arguments.one("--tolerance")) {
    try {
      plan.tolerance = parseQuantity(*tolerance, dim::fraction);
    } catch (const QuantityError& error) {
      throw InputError("--tolerance", error.what());
    }
  }
  if (arguments.has("--sheet") && !arguments.has("--schedule")) throw InputError("--sheet", "it goes with --schedule");
  if (const auto file = arguments.one("--schedule")) {
    Schedule schedule = readSchedule({pathFromUtf8(*file), arguments.one("--sheet").value_or("")}, flowsheet);
    printMessages(schedule.messages, console);
    plan.changes = std::move(schedule.changes);
  }
  for (const std::string& typed : arguments.all("--at"))
    plan.changes.push_back(typedChange(typed, flowsheet.project()));
  return plan;
}

std::vector<Tag> tagsInTime(const Arguments& arguments, const Flowsheet& flowsheet, Console console) {
  std::vector<Tag> tags = requestedTags(arguments, flowsheet, console);
  if (tags.empty()) throw InputError("--get", "name at least one tag to print, as in --get product.d50");
  for (const Tag& tag : tags) {
    if (needsStability(tag)) throw InputError(tag.text, "this is a result of a steady state: ask `solve` for it");
  }
  return tags;
}

void guardFiles(const Arguments& arguments, const Project& project) {
  FileGuard guard(project);
  if (const auto schedule = arguments.one("--schedule")) guard.reads(pathFromUtf8(*schedule), "the schedule");
  if (const auto report = arguments.one("--report")) guard.writesReport(pathFromUtf8(*report));
}

ExitStatus runSimulate(const Arguments& arguments, Console console) {
  const auto flowsheet = Flowsheet::compile(loadProject(arguments, console), standardUnits());
  const std::vector<Tag> tags = tagsInTime(arguments, *flowsheet, console);
  const CoursePlan plan = typedPlan(arguments, *flowsheet, console);
  guardFiles(arguments, flowsheet->project());
  const std::optional<std::string> report = arguments.one("--report");
  std::optional<CourseRecord> record;
  if (report) record.emplace(tags);
  printMessages(messagesInTime(*flowsheet), console);

  Row header{"time"};
  for (const Tag& tag : tags) header.emplace_back(tag.text);
  StatusLine status(console);
  const os::Interruption interruption;
  CourseOptions options{.stop = interruption.token()};
  options.progress = [&](double time) {
    status.tell(
        [&](double seconds) { return fmt::format("{:.6g} of {:.6g} h, after {:.0f} s", time, plan.end(), seconds); });
  };
  options.row = [&](double time, const Solution& now) {
    constexpr int timeDigits = 12;
    Row row{roundToDigits(time, timeDigits)};
    for (const Tag& asked : tags) {
      const std::optional<Tag> tag = lookUp(*now.flowsheet, asked.text);
      row.push_back(tag ? cellOf(now.read(*tag)) : Value());
    }
    if (record) record->add(row);
    std::ranges::replace(row, Value(), Value("undefined"));
    status.makeRoom();
    if (!header.empty()) console.out << csvLine(std::exchange(header, {}));
    // Flushed, so that a run that is killed has printed whole rows.
    if (!(console.out << csvLine(row)).flush()) throw InputError("", "the run was stopped");
    options.progress(time);
  };
  const CourseOutcome outcome = simulate(flowsheet, standardUnits(), plan, options);
  status.makeRoom();
  if (!header.empty()) console.out << csvLine(header);
  printMessages(outcome.messages, console);
  if (record) writeReport(record->report(*flowsheet, plan, outcome), pathFromUtf8(*report));
  if (outcome.status == SolveStatus::badFormula) return ExitStatus::badInput;
  return outcome.finished() ? ExitStatus::done : ExitStatus::notReached;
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
                      {"--report", "FILE.xlsx|FILE.csv", "Write the course, in Excel with charts"},
                      {"--tolerance", "SHARE", "The relative error allowed in a step; 1e-5 by default"}}),
          {"gibbsflow simulate plant.json --for '60 d' --at 0:agglomerator.agglomeration.factor=2 --get product.d50",
           "gibbsflow simulate plant.json --for '30 d' --every 8 --schedule feed.csv --get product.solids",
           "gibbsflow simulate flask.json --times 1,2,4,8 --get flask.d50 --get flask.a_c"},
          runSimulate};
}

}  // namespace gibbsflow::cli
