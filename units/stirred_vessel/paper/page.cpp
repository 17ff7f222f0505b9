#include "units/stirred_vessel/paper/page.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

namespace gibbsflow {
namespace {

std::string findingsTable(std::span<const PaperRun> runs) {
  std::string text = "| Finding | The paper | Here | Seen |\n|--:|---|---|---|\n";
  for (const PaperClaim& claim : paperClaims(runs))
    text += fmt::format("| {} | {} | {} | {} |\n", claim.finding, claim.statement, claim.ours,
                        !claim.seen   ? "not run"
                        : *claim.seen ? "yes"
                                      : "**no**");
  return text;
}

std::string casesTable(std::span<const PaperRun> runs) {
  std::string text =
      "| Case | Impeller | Held constant | Volume | rev/s | Cells | βc | Mean shear, 1/s | Mean β0 | Observed β0 |\n"
      "|--:|---|---|--:|--:|--:|---|--:|--:|--:|\n";
  for (const PaperResult& each : paperResults(runs)) {
    text += fmt::format("| {} | {} | {} | {} | {:.3g} | {} | {} | {:.3g} | {:.3f} ± {:.3f} | {:.3f} ± {:.3f} |\n",
                        each.given->name, titleOf(each.given->impeller), titleOf(each.given->held),
                        volumeText(each.volume), each.speed, each.cells, each.refined ? "refined" : "crude",
                        each.meanShear, each.beta0Mean / shownBeta0, each.beta0MeanError / shownBeta0,
                        each.beta0Observed / shownBeta0, each.beta0ObservedError / shownBeta0);
  }
  return text;
}

std::string unfinishedNote(std::span<const PaperRun> runs) {
  std::string text;
  for (const PaperRun& run : runs) {
    if (run.finished) continue;
    text += fmt::format("- {}, Re {:.2g}, {} cells{}\n", titleOf(run.problem.shape.impellers.front().kind),
                        run.problem.reynolds(), run.problem.cells,
                        run.riders.empty() ? "" : fmt::format(": case {}", run.riders.front()->name));
  }
  return text.empty() ? text
                      : "**These flows have not been run.** The same command goes on with them.\n\n" + text + '\n';
}

std::string flowsTable(std::span<const PaperRun> runs) {
  std::vector<const PaperRun*> sorted;
  for (const PaperRun& run : runs) {
    if (run.finished) sorted.push_back(&run);
  }
  std::ranges::sort(sorted, {}, [](const PaperRun* run) {
    return std::tuple(run->problem.shape.impellers.front().kind, run->problem.reynolds(), run->problem.cells,
                      run->problem.seed);
  });
  std::string text =
      "| Impeller | Re | Cells | Power number | Flow number | Jet at 0.75 | Power in ε | In the collision | In slip | "
      "Stored | Left |\n"
      "|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|\n";
  for (const PaperRun* run : sorted) {
    text += fmt::format("| {}{} | {:.2g} | {} |", titleOf(run->problem.shape.impellers.front().kind),
                        run->problem.seed == 1 ? "" : ", repeated", run->problem.reynolds(), run->problem.cells);
    for (const char* tag : {"power_number", "flow_number", "jet_speed"})
      text += fmt::format(" {:.2f} ± {:.2f} |", run->results.figure(tag).value, run->results.figure(tag).error);
    for (const char* tag :
         {"power.dissipation", "power.collision", "power.blade_slip", "power.stored", "power.unaccounted"})
      text += fmt::format(" {:.1f} % |", 100 * run->results.figure(tag).value);
    text += '\n';
  }
  return text;
}

}  // namespace

std::string_view titleOf(ImpellerKind impeller) {
  return impeller == ImpellerKind::rushton ? "Rushton turbine" : "pitched blade";
}

std::string_view titleOf(ScaleUpRule rule) {
  return rule == ScaleUpRule::reynolds ? "Re" : rule == ScaleUpRule::dissipation ? "power" : "tip speed";
}

std::string volumeText(double volume) {
  return volume < 1 ? fmt::format("{:g} L", 1000 * volume) : fmt::format("{:g} m³", volume);
}

std::string paperPage(const PaperSettings& settings, std::span<const PaperRun> runs) {
  return fmt::format(R"(# Hollander's study of scale-up, run again

Hollander, Derksen and others (AIChE Journal) simulated the agglomeration of calcium oxalate in 26 stirred vessels, from 1 L
to 10 m³. This page holds [our simulation](vessel.md) of the same cases against their findings. We have their words and not
their plots, so only orderings are compared. Nothing was tuned toward them.

The page is written by this command, which may be stopped and run again. `scripts/vessel-paper` takes the same options, and
copies the page and the flows into the source tree.

    {}

The paper had 120 cells across the vessel, and 180 for four cases. That command gives the cases at constant Re {}, those four {},
and the others {}. Two of the four have no coarser twin among the paper's cases, and are run on both grids. Each flow develops for {}
revolutions on a grid half as fine and for {} on its own, and is then measured for {}, where the paper took 10. β0 is in 1e-15 m³/s. Each ± is one standard
error in time, and leaves out the error of the grid: see finding 8.

{}![The observed β0 against the vessel's volume, under three rules of scale-up, and against the mean shear](images/vessel-paper.svg)

## The eight findings

The bounds in brackets are our reading of the paper's words. Series of the Rushton turbine have the crude collision constant,
and those of the pitched blade the refined one. Each series takes a case on its finest grid, as the paper did, so a trend
with size that is smaller than the change in finding 8 may come from the grid.

{}
## The cases

The mean shear is √(ε/ν) at the mean of the simulated ε.

{}
## The flows

Cases with the same impeller, Reynolds number and grid share a flow. The last five columns are the
[power budget](vessel.md#the-power-budget). The finest flow at each Reynolds number ships with the program.

{})",
                     settings.command(), settings.reynoldsCells, settings.cells * 3 / 2, settings.cells,
                     settings.headStart, settings.spinUp, settings.revolutions, unfinishedNote(runs),
                     findingsTable(runs), casesTable(runs), flowsTable(runs));
}

}  // namespace gibbsflow
