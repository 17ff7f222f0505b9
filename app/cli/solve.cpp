#include <ostream>

#include "app/cli/sieving.hpp"
#include "app/cli/solving.hpp"
#include "core/base/system.hpp"
#include "core/dynamics/stability.hpp"
#include "core/model/flowsheet/liquor_law_ranges.hpp"
#include "core/model/project/json.hpp"
#include "core/results/file_guard.hpp"
#include "core/results/reports/solution_json.hpp"
#include "core/results/reports/solution_report.hpp"
#include "core/results/reports/summary.hpp"
#include "core/solver/grid_error.hpp"
#include "units/registry.hpp"

namespace gibbsflow::cli {
namespace {

ExitStatus runSolve(const Arguments& arguments, Console console) {
  const std::shared_ptr<const Flowsheet> flowsheet =
      Flowsheet::compile(loadProject(arguments, console), standardUnits());
  const std::vector<Tag> tags = requestedTags(arguments, *flowsheet, console);
  const Sieving sieving(arguments, *flowsheet);
  const std::optional<std::string> report = arguments.one("--report");
  if (report) FileGuard(flowsheet->project()).writesReport(pathFromUtf8(*report));
  printMessages(flowsheet->messages(), console);
  Solution solution = solve(flowsheet);
  checkStability(solution, arguments.has("--json") ? StabilityCheck::exact : checkFor(tags));
  printMessages(solution.messages, console);
  if (!solution.solved()) return exitStatusOf(solution);
  printMessages(doubtsOfAskedViscosity(*flowsheet, solution.streams, solution.reports, tags), console);
  if (report) writeReport(solutionReportFor(solution, pathFromUtf8(*report)), pathFromUtf8(*report));

  std::optional<GridError> gridError;
  if (arguments.has("--grid-error")) printMessages(gridError.emplace(solution, standardUnits()).messages(), console);
  const GridError* errors = gridError ? &*gridError : nullptr;

  if (arguments.has("--json")) {
    Value json = solutionJson(solution, tags, errors);
    if (sieving.wanted()) json["sieves"] = sieving.json(solution);
    console.out << formatJson(json) << '\n';
  } else if (tags.empty() && !sieving.wanted()) {
    console.out << summarise(solution, errors);
  } else {
    for (const Tag& tag : tags) {
      console.out << tagLine(tag, solution.read(tag))
                  << (errors != nullptr ? '\t' + formatValue({errors->of(tag.text)}) : "") << '\n';
    }
    if (sieving.wanted()) console.out << sieving.text(solution);
  }
  return ExitStatus::done;
}

}  // namespace

Command solveCommand() {
  return {
      "solve",
      "Find a project's steady state",
      projectOptions(
          true, {{"--json", "", "Print every result as JSON, size distributions included"},
                 {"--report", "FILE.xlsx|FILE.csv", "Write streams, tanks and distributions, in Excel with charts"},
                 {"--sieves", "SERIES",
                  "Print streams on sieves: astm, tyler, bs, iso, phi, one of the project's, or 45,75,106"},
                 {"--stream", "NAME", "The streams to print on sieves; otherwise all with solids", false, true},
                 {"--grid-error", "", "Estimate how far each result is from that of infinitely fine bins"}}),
      {"gibbsflow solve plant.json",
       "gibbsflow solve plant.json --set agglomerator.agglomeration.factor=2 --get product.d50 --get product.solids",
       "gibbsflow solve plant.json --set 'T1.volume=2.8 ML' --json"},
      runSolve};
}

}  // namespace gibbsflow::cli
