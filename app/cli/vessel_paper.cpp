#include <fmt/core.h>

#include <ostream>

#include "app/cli/stirring.hpp"
#include "core/base/system.hpp"
#include "units/stirred_vessel/json_file.hpp"
#include "units/stirred_vessel/paper/folder.hpp"

namespace gibbsflow::cli {
namespace {

PaperSettings readSettings(const Arguments& arguments) {
  PaperSettings settings;
  readStandalone(asParameters(arguments, {}), "vessel-paper", [&settings](Parameters& in) {
    VesselProblem run{.cells = settings.cells};
    readRunLength(in, run);
    const double reynoldsCells = in.number(Number("reynolds_cells", dim::none, "For the cases at constant Re")
                                               .between(16, 1e4)
                                               .whole()
                                               .byDefault(settings.reynoldsCells));
    settings = {run.cells, static_cast<int>(reynoldsCells), run.spinUp, run.revolutions, run.threads};
  });
  return settings;
}

ExitStatus runPaper(const Arguments& arguments, Console console) {
  const PaperSettings settings = readSettings(arguments);
  std::vector<PaperRun> runs = paperRuns(settings);
  for (const PaperRun& run : runs) VesselSimulation::requireFeasible(run.problem);
  const PaperFolder folder(pathFromUtf8(arguments.one("FOLDER").value()));
  const os::Interruption interruption;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    PaperRun& run = runs[i];
    if (folder.load(run)) continue;
    console.err << fmt::format("flow {} of {}: {}\n", i + 1, runs.size(), run.name);
    VesselSimulation simulation(run.problem);
    if (!runWithProgress(simulation, folder.checkpointOf(run), interruption.token(), console))
      return ExitStatus::notReached;
    run.results = simulation.results();
    for (const Message& message : run.results.messages) console.err << describe(message) << '\n';
    folder.save(run);
  }
  console.out << utf8(folder.publish(settings, runs)) << '\n';
  return ExitStatus::done;
}

}  // namespace

Command vesselPaperCommand() {
  return {
      "vessel-paper",
      "Run the 26 stirred vessels of Hollander's study of scale-up, and write a page of the results",
      {{"FOLDER", "FOLDER", "For the runs, the page and the flows; the same command goes on from what is there", true},
       {"--cells", "N", "Across the vessel; 80 by default, and half as many again where the paper had 180"},
       {"--reynolds-cells", "N", "For the cases at constant Re; 120 by default"},
       {"--spin-up", "REVOLUTIONS", "From rest, before anything is measured; 20 by default"},
       {"--revolutions", "REVOLUTIONS", "Measured; 10 by default"},
       {"--threads", "N", "Every core by default"}},
      {"gibbsflow vessel-paper paper --cells 48 --reynolds-cells 60"},
      runPaper};
}

}  // namespace gibbsflow::cli
