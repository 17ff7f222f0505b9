#include "core/solver/network_solver.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/solver/routes.hpp"
#include "core/solver/trap.hpp"

namespace gibbsflow {
namespace {

void fail(NetworkOutcome& outcome, SolveStatus status, Finding finding) {
  outcome.status = status;
  outcome.messages.push_back({Severity::error, std::move(finding.stream), std::move(finding.text)});
}

void reportMovement(const LoopSearch& search, const std::string& lead, NetworkOutcome& outcome) {
  const Finding finding = findMovement(search.passes().latest());
  fail(outcome, SolveStatus::notConverged, {finding.stream, lead + ": " + finding.text});
}

void explainFailure(const LoopSearch& search, NetworkOutcome& outcome) {
  // A loop that was seen to hold a thousand passes' supply, and then found no rest, is taken to build up too.
  const std::optional<BuildUp>& seen = search.passes().buildUp();
  if (const std::optional<Finding> buildUp = seen ? seen->finding : search.trap())
    return fail(outcome, SolveStatus::buildsUp, {buildUp->stream, "no steady state: " + buildUp->text});
  if (search.failure()) throw *search.failure();
  reportMovement(search, "no steady state was found", outcome);
}

void warnOfState(const LoopSearch& search, NetworkOutcome& outcome) {
  const Loop& loop = search.loop();
  if (loop.tears().empty()) return;
  // Where too little reaches a trap to show in the balance, what leaves the loop is right.
  if (const auto trap = keepsCoarsest(loop) ? findTrap(loop, search.memory().get()) : std::nullopt) {
    outcome.messages.push_back({Severity::warning, trap->stream,
                                trap->text + ". What leaves the loop is right, but the solids inside it mean nothing"});
  }
  // A loop that only a coolant closes has no seed in its tears, and may make solids all the same.
  if (!search.whyEmpty().empty() && loop.discharge().gibbsiteFlow() == 0)
    outcome.messages.push_back({Severity::warning, loop.nameOfTear(0), search.whyEmpty()});
}

void solvePart(LoopSearch& search, int maxPasses, NetworkOutcome& outcome) {
  try {
    if (search.run() == Ending::converged) {
      warnOfState(search, outcome);
    } else {
      explainFailure(search, outcome);
    }
  } catch (const Interruption& interruption) {
    outcome.status = interruption.status;
    if (interruption.status != SolveStatus::cancelled)
      reportMovement(search, fmt::format("not converged within solver.max_passes ({})", maxPasses), outcome);
  } catch (const UnitFailure& failure) {
    fail(outcome, SolveStatus::notConverged, {failure.unit, failure.what()});
  }
  outcome.passes = std::max(outcome.passes, search.passes().count());
}

}  // namespace

NetworkOutcome solveNetwork(const NetworkTask& task, NetworkState& state) {
  NetworkOutcome outcome{SolveStatus::solved};
  std::vector<std::shared_ptr<const LoopMemory>> memory;
  for (const Part& part : task.parts) {
    LoopSearch search(task, part, state);
    solvePart(search, task.settings.maxPasses, outcome);
    if (outcome.status != SolveStatus::solved) return outcome;
    search.loop().copyOutletsTo(state.streams, search.loop().grid());
    if (search.memory()) memory.push_back(search.memory());
    if (!part.tears.empty()) outcome.routes.push_back(search.route());
  }
  state.memory = std::move(memory);
  state.warm = true;
  return outcome;
}

}  // namespace gibbsflow
