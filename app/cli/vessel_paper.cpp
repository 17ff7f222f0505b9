#include <fmt/core.h>

#include <algorithm>
#include <ostream>

#include "app/cli/stirring.hpp"
#include "core/base/messages/suggest.hpp"
#include "core/base/system.hpp"
#include "units/stirred_vessel/paper/folder.hpp"
#include "units/stirred_vessel/standalone.hpp"

namespace gibbsflow::cli {
namespace {

PaperSettings readSettings(const Arguments& arguments) {
  return Standalone(asParameters(arguments, {}, {"--only"}), "vessel-paper").read([](Parameters& in) {
    const PaperSettings settings;
    VesselProblem run{.cells = settings.cells, .spinUp = settings.spinUp, .headStart = settings.headStart};
    readRunLength(in, run);
    const double reynoldsCells = in.number(Number("reynolds_cells", dim::none, "For the cases at constant Re")
                                               .between(16, 1e4)
                                               .whole()
                                               .byDefault(settings.reynoldsCells));
    return PaperSettings{run.cells,  static_cast<int>(reynoldsCells), run.headStart, run.spinUp, run.revolutions,
                         run.threads};
  });
}

void requireKnownFlows(const std::vector<std::string>& asked, std::span<const PaperRun> runs) {
  std::vector<std::string> names;
  for (const PaperRun& run : runs) names.push_back(run.name);
  for (const std::string& name : asked) {
    if (std::ranges::count(names, name) == 0)
      throw InputError("--only", fmt::format("there is no flow \"{}\"{}", name, suggestOrList(name, names)));
  }
}

ExitStatus runPaper(const Arguments& arguments, Console console) {
  const PaperSettings settings = readSettings(arguments);
  const std::vector<std::string> only = arguments.all("--only");
  std::vector<PaperRun> runs = paperRuns(settings);
  requireKnownFlows(only, runs);
  for (const PaperRun& run : runs) VesselSimulation::requireFeasible(run.problem);
  const PaperFolder folder(pathFromUtf8(arguments.one("FOLDER").value()));
  for (PaperRun& run : runs) folder.load(run);
  const os::Interruption interruption;
  ExitStatus status = ExitStatus::done;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    PaperRun& run = runs[i];
    if (run.finished || (!only.empty() && std::ranges::count(only, run.name) == 0)) continue;
    console.err << fmt::format("flow {} of {}: {}\n", i + 1, runs.size(), run.name);
    VesselSimulation simulation(run.problem);
    if (!runWithProgress(simulation, folder.checkpointOf(run), interruption.token(), console)) {
      status = ExitStatus::notReached;
      break;
    }
    run.results = simulation.results();
    run.finished = true;
    for (const Message& message : run.results.messages) console.err << describe(message) << '\n';
    folder.save(run);
  }
  std::vector<std::string> missing;
  for (const PaperRun& run : runs) {
    if (run.essential && !run.finished) missing.push_back(run.name);
  }
  if (missing.empty()) {
    console.out << utf8(folder.publish(settings, runs)) << '\n';
  } else {
    console.err << fmt::format("notice: the page is written once these have run: {}\n", listInWords(missing, "and"));
  }
  return status;
}

}  // namespace

Command vesselPaperCommand() {
  return {
      "vessel-paper",
      "Run the 26 stirred vessels of Hollander's study of scale-up, and write a page of the results",
      {{"FOLDER", "FOLDER", "For the runs, the page and the flows; the same command goes on from what is there", true},
       {"--cells", "N", "Across the vessel; 80 by default, and half as many again where the paper had 180"},
       {"--reynolds-cells", "N", "For the cases at constant Re; 120 by default"},
       {"--head-start", "REVOLUTIONS", "From rest, on a grid half as fine; 20 by default"},
       {"--spin-up", "REVOLUTIONS", "On the full grid, before anything is measured; 2 by default"},
       {"--revolutions", "REVOLUTIONS", "Measured; 10 by default"},
       {"--threads", "N", "Every core by default"},
       {"--only", "FLOW", "Run only this flow, such as rushton_re20000_120cells", false, true}},
      {"gibbsflow vessel-paper paper --cells 48 --reynolds-cells 60"},
      runPaper};
}

}  // namespace gibbsflow::cli
