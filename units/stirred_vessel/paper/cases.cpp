#include "units/stirred_vessel/paper/cases.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace gibbsflow {
namespace {

using enum ImpellerKind;
using enum ScaleUpRule;
using enum PaperCase::Constants;

constexpr PaperCase cases[]{
    {"B", reynolds, rushton, 0.1, 0.711, 2e4, both, false},
    {"1", reynolds, rushton, 0.001, 15.3, 2e4, crude, false},
    {"2", reynolds, rushton, 0.01, 3.3, 2e4, both, false},
    {"3", reynolds, rushton, 1, 0.153, 2e4, both, false},
    {"4", reynolds, rushton, 10, 0.033, 2e4, both, false},
    {"5", dissipation, rushton, 0.001, 1.98, 2.6e3, both, false},
    {"6", dissipation, rushton, 0.01, 1.19, 7.2e3, both, false},
    {"7", dissipation, rushton, 1, 0.427, 5.6e4, both, false},
    {"8", dissipation, rushton, 1, 0.427, 5.6e4, refined, true},
    {"9", dissipation, rushton, 10, 0.256, 1.6e5, both, true},
    {"10", tipSpeed, rushton, 0.001, 3.3, 4.3e3, crude, false},
    {"11", tipSpeed, rushton, 0.01, 1.53, 9.3e3, crude, false},
    {"12", tipSpeed, rushton, 1, 0.33, 4.3e4, crude, false},
    {"13", reynolds, pitchedBlade, 0.01, 3.3, 2e4, refined, false},
    {"14", reynolds, pitchedBlade, 0.1, 0.711, 2e4, refined, false},
    {"15", reynolds, pitchedBlade, 1, 0.153, 2e4, refined, false},
    {"16", reynolds, pitchedBlade, 10, 0.033, 2e4, refined, false},
    {"17", dissipation, pitchedBlade, 0.001, 3.06, 4e3, refined, false},
    {"18", dissipation, pitchedBlade, 0.01, 1.83, 1.1e4, refined, false},
    {"19", dissipation, pitchedBlade, 0.1, 1.1, 3.1e4, refined, false},
    {"20", dissipation, pitchedBlade, 1, 0.658, 8.6e4, refined, false},
    {"21", dissipation, pitchedBlade, 1, 0.658, 8.6e4, refined, true},
    {"22", dissipation, pitchedBlade, 10, 0.395, 2.4e5, refined, true},
    {"23", tipSpeed, pitchedBlade, 0.001, 3.3, 4.3e3, refined, false},
    {"24", tipSpeed, pitchedBlade, 0.01, 1.53, 9.3e3, refined, false},
    {"25", tipSpeed, pitchedBlade, 1, 0.33, 4.3e4, refined, false},
};

constexpr double plantReynolds = 1e6;

}  // namespace

std::span<const PaperCase> paperCases() {
  return cases;
}

const PaperCase* coarserTwinOf(const PaperCase& given) {
  const PaperCase* twin = std::ranges::find_if(cases, [&given](const PaperCase& other) {
    return !other.finer && other.impeller == given.impeller && other.reynolds == given.reynolds;
  });
  return twin == std::end(cases) ? nullptr : twin;
}

std::string PaperSettings::command() const {
  return fmt::format(
      "gibbsflow vessel-paper FOLDER --cells {} --reynolds-cells {} --head-start {} --spin-up {} --revolutions {}",
      cells, reynoldsCells, headStart, spinUp, revolutions);
}

std::vector<PaperRun> paperRuns(const PaperSettings& settings) {
  const auto runOf = [&](const PaperCase& given, int cells, int seed) {
    return PaperRun{
        fmt::format("{}_re{:.0f}_{}cells{}", nameOf(given.impeller), given.reynolds, cells, seed == 1 ? "" : "_repeat"),
        {.shape = VesselShape::standard(given.impeller),
         .volume = given.volume,
         .speed = given.speed,
         .cementation = {.refined = given.constants == refined},
         .cells = cells,
         .spinUp = settings.spinUp,
         .revolutions = settings.revolutions,
         .seed = seed,
         .threads = settings.threads,
         .headStart = settings.headStart}};
  };
  std::vector<PaperRun> runs;
  const auto board = [&](const PaperCase& given, int cells) -> PaperRun& {
    const PaperRun own = runOf(given, cells, 1);
    auto run = std::ranges::find(runs, own.name, &PaperRun::name);
    if (run == runs.end()) run = runs.insert(run, own);
    for (const bool isRefined : {false, true}) {
      if (given.constants == (isRefined ? crude : refined)) continue;
      if (!run->riders.empty()) run->problem.otherSizes.push_back({given.volume, {.refined = isRefined}});
      run->riders.push_back(&given);
    }
    return *run;
  };
  for (const PaperCase& given : cases) {
    if (given.finer) board(given, settings.cells * 3 / 2).essential = false;
    if (!given.finer || coarserTwinOf(given) == nullptr)
      board(given, given.held == reynolds ? settings.reynoldsCells : settings.cells);
  }
  runs.push_back(runOf(*std::ranges::find(cases, repeatedCase, &PaperCase::name), settings.cells, 2));
  for (const ImpellerKind kind : {rushton, pitchedBlade}) {
    PaperCase plant = cases[0];
    plant.impeller = kind;
    plant.speed *= plantReynolds / plant.reynolds;
    plant.reynolds = plantReynolds;
    runs.emplace_back(runOf(plant, settings.cells, 1)).essential = false;
  }
  std::ranges::stable_sort(runs, {}, [](const PaperRun& run) { return std::pair(!run.essential, run.problem.cells); });
  return runs;
}

}  // namespace gibbsflow
