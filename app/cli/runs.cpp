#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <climits>
#include <ostream>

#include "app/cli/studying.hpp"
#include "core/base/messages/suggest.hpp"
#include "core/base/system.hpp"
#include "core/results/file_guard.hpp"
#include "core/results/reports/csv.hpp"
#include "core/results/reports/run_report.hpp"
#include "core/results/store/run_files.hpp"
#include "units/registry.hpp"

namespace gibbsflow::cli {
namespace {

using Access = RunStore::Access;

RunId runAt(const Arguments& arguments, std::size_t index) {
  return static_cast<RunId>(typedCount("RUN", arguments.all("RUN").at(index), INT_MAX));
}

std::filesystem::path needed(const Arguments& arguments, const std::string& option) {
  if (!arguments.has(option)) throw InputError("", fmt::format("{} needs {} FILE", *arguments.one("ACTION"), option));
  return pathFromUtf8(*arguments.one(option));
}

/// Knows the files that the named runs were made from.
FileGuard guardOf(const RunStore& store, const Arguments& arguments) {
  FileGuard guard;
  for (std::size_t i = 0; i < arguments.all("RUN").size(); ++i) guard.reads(store.run(runAt(arguments, i)), store);
  return guard;
}

void writeRunReport(const Report& report, const RunStore& store, const Arguments& arguments) {
  const std::filesystem::path path = needed(arguments, "--report");
  guardOf(store, arguments).writesReport(path);
  writeReport(report, path);
}

void list(RunStore& store, const Arguments&, Console console) {
  console.out << tableText(runList(store));
}

void show(RunStore& store, const Arguments& arguments, Console console) {
  const Run run = store.run(runAt(arguments, 0));
  for (const std::string& warning : run.findings.warnings) console.err << "warning: " << warning << '\n';
  if (run.status < StudyStatus::notReached) {
    console.err << fmt::format("warning: run {} is {}; give its command again to resume it\n", run.id,
                               nameOf(run.status));
  }
  const bool inTime = run.type == StudyType::simulate;
  if (inTime && run.status == StudyStatus::notReached) console.err << "warning: " << run.findings.verdict << '\n';
  if (run.type != StudyType::sweep && !inTime) {
    console.out << findingsText(run.findings);
    return;
  }
  Row tags;
  for (const auto* columns : {&run.inputs, &run.outputs}) {
    for (const ReportColumn& column : *columns) tags.emplace_back(column.title);
  }
  console.out << (inTime ? csvLine(tags) : sweepHeader(tags));
  store.forEachCase(run.id, [&](const Case& each) { console.out << (inTime ? courseLine(each) : sweepLine(each)); });
}

void exportRun(RunStore& store, const Arguments& arguments, Console) {
  writeRunReport(runReport(store, runAt(arguments, 0)), store, arguments);
}

void compare(RunStore& store, const Arguments& arguments, Console console) {
  const Report report = compareRuns(store, runAt(arguments, 0), runAt(arguments, 1));
  if (arguments.has("--report")) writeRunReport(report, store, arguments);
  for (const ReportTable& table : report.tables) {
    console.out << (&table == report.tables.data() ? "" : "\n") << tableText(table);
  }
}

void reopenRun(RunStore& store, const Arguments& arguments, Console) {
  const std::filesystem::path path = needed(arguments, "--save");
  guardOf(store, arguments).writesProject(path);
  std::optional<std::size_t> number;
  if (const auto typed = arguments.one("--case")) number = typedCount("--case", *typed, INT_MAX);
  reopen(store, runAt(arguments, 0), number, standardUnits(), std::filesystem::path(path) += ".files").save(path);
}

void merge(RunStore& store, const Arguments& arguments, Console console) {
  for (const std::string& path : arguments.all("RUN")) {
    console.err << fmt::format("{}: {} new cases\n", path, store.merge(RunStore(pathFromUtf8(path), Access::read)));
  }
  list(store, arguments, console);
}

struct Action {
  std::string_view name;
  std::string_view form;
  std::optional<std::size_t> operands;  ///< none for one or more
  void (*run)(RunStore&, const Arguments&, Console);
};

constexpr std::array<Action, 6> actions{{{"list", "STORE", 0, list},
                                         {"show", "STORE RUN", 1, show},
                                         {"export", "STORE RUN --report FILE", 1, exportRun},
                                         {"compare", "STORE RUN RUN [--report FILE]", 2, compare},
                                         {"reopen", "STORE RUN [--case N] --save FILE", 1, reopenRun},
                                         {"merge", "STORE OTHER...", std::nullopt, merge}}};

ExitStatus runAction(const Arguments& arguments, Console console) {
  const std::string name = *arguments.one("ACTION");
  const auto* action = std::ranges::find(actions, name, &Action::name);
  if (action == actions.end()) {
    std::vector<std::string> names;
    for (const Action& each : actions) names.emplace_back(each.name);
    throw InputError("", fmt::format("\"{}\" is no action{}", name, suggestOrList(name, names)));
  }
  const std::size_t operands = arguments.all("RUN").size();
  bool fits = action->operands ? operands == *action->operands : operands > 0;
  for (const char* option : {"--report", "--case", "--save"}) {
    fits = fits && (!arguments.has(option) || action->form.find(option) != std::string_view::npos);
  }
  if (!fits) throw InputError("", fmt::format("the form is: gibbsflow runs {} {}", name, action->form));
  RunStore store(pathFromUtf8(*arguments.one("STORE")), name == "merge" ? Access::create : Access::read);
  action->run(store, arguments, console);
  return ExitStatus::done;
}

}  // namespace

Command runsCommand() {
  return {"runs",
          "List, show, export, compare, reopen and merge the runs of a store",
          {{"ACTION", "", "list, show, export, compare, reopen or merge", true},
           {"STORE", "", "The run store", true},
           {"RUN", "", "Runs by their numbers, or for merge the stores to take from", false, true},
           {"--report", "FILE.xlsx|FILE.csv", "Where export and compare write"},
           {"--case", "N", "The case that reopen takes; by default, what the run found"},
           {"--save", "FILE", "Where reopen writes the project"}},
          {"gibbsflow runs list runs.sqlite", "gibbsflow runs export runs.sqlite 3 --report sweep.xlsx",
           "gibbsflow runs compare runs.sqlite 3 4", "gibbsflow runs reopen runs.sqlite 3 --case 12 --save case.json",
           "gibbsflow runs merge all.sqlite part-*.sqlite"},
          runAction};
}

}  // namespace gibbsflow::cli
