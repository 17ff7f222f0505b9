#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "core/base/stop.hpp"
#include "core/model/flowsheet/liquor_law_ranges.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/solver/control.hpp"
#include "core/solver/grid_error.hpp"
#include "core/solver/results.hpp"
#include "species/distribution.hpp"

namespace gibbsflow {
namespace {

/// Every formula is checked against the steady state, whichever way it was converged.
void verifyFormulas(const Flowsheet& flowsheet, Plant& plant, Solution& solution) {
  const Formulas& formulas = flowsheet.formulas();
  const std::vector<double>& used = plant.values();
  std::vector<double> values = used;
  std::vector<std::size_t> driving;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (formulas.all()[i].unit && formulas.all()[i].use.active) driving.push_back(i);
  }
  driving = formulas.closure(driving);

  for (std::size_t i = 0; i < values.size(); ++i) {
    const Formula& formula = formulas.all()[i];
    if (!formula.readsResults) continue;
    std::string fault = formulas.evaluate(i, values, [&plant](const Tag& tag) { return plant.readResult(tag); });
    const bool matters = std::binary_search(driving.begin(), driving.end(), i);
    SolveStatus status = SolveStatus::badFormula;
    if (formula.unit && formula.use.active && !std::isnan(values[i])) {
      const double allowed = std::max(1e-7, 10 * flowsheet.settings().tolerance) * std::abs(values[i]);
      if (!formula.use.range.contains(values[i])) {
        fault = fmt::format("the formula \"{:.200}\" gives {:.6g}, which is out of range: it must be {}",
                            formula.use.formula.text(), values[i], formula.use.range.describe(*formula.use.dimension));
      } else if (std::abs(values[i] - used[i]) > allowed + 1e-12 * std::abs(formula.use.standIn)) {
        fault = fmt::format("no steady state was found at which its formula holds: at {:.6g}, it asks for {:.6g}",
                            used[i], values[i]);
        status = SolveStatus::notConverged;
      }
    }
    if (fault.empty()) continue;
    solution.messages.push_back({matters ? Severity::error : Severity::warning, formula.use.tag, std::move(fault),
                                 flowsheet.project().placeOf(formula.use.formula.span)});
    if (matters) solution.status = status;
  }
  solution.formulaValues = formulas.byTag(values);
}

std::vector<ElementBalance> balanceOf(const Flowsheet& flowsheet, const Solution& solution) {
  const std::vector<Stream>& streams = solution.streams;
  Stream intake;
  for (const UnitReport& report : solution.reports) intake.addFlows({.liquor = report.intake});
  std::vector<ElementBalance> balance;
  for (std::size_t e = 0; e < elementNames.size(); ++e) balance.push_back({elementNames[e], intake.elements()[e]});
  for (std::size_t s = 0; s < streams.size(); ++s) {
    const PlacedStream& stream = flowsheet.streams()[s];
    const bool enters = !flowsheet.units()[stream.from].type->hasInlet;
    if (!enters && stream.to) continue;
    const ElementAmounts amounts = streams[s].elements();
    for (std::size_t e = 0; e < amounts.size(); ++e) {
      balance[e].in += enters ? amounts[e] : 0;
      balance[e].out += stream.to ? 0 : amounts[e];
    }
  }
  return balance;
}

void collectResults(const Flowsheet& flowsheet, const Plant& plant, Solution& solution) {
  solution.streams = plant.state().streams;
  solution.routes = plant.routes();
  solution.memory = plant.state().memory;
  for (std::size_t u = 0; u < flowsheet.units().size(); ++u) {
    const PlacedUnit& unit = flowsheet.units()[u];
    for (Message message : solution.reports.emplace_back(reportOn(unit, plant.model(u), solution.streams)).messages) {
      message.tag = unit.name + (message.tag.empty() ? "" : ".") + message.tag;
      if (message.severity == Severity::error) solution.status = SolveStatus::notConverged;
      solution.messages.push_back(std::move(message));
    }
  }
  for (std::size_t s = 0; s < solution.streams.size(); ++s) {
    if (std::isfinite(solution.streams[s].mass() + solution.streams[s].temperature)) continue;
    solution.status = SolveStatus::notConverged;
    solution.messages.push_back(
        {Severity::error, flowsheet.streams()[s].name, "its flow or temperature is beyond any number"});
    break;
  }
  for (Message& doubt : doubtsOfLiquorLaws(flowsheet, solution.streams, solution.reports)) {
    if (doubt.severity == Severity::error) solution.status = SolveStatus::badFormula;
    if (solution.status != SolveStatus::notConverged) solution.messages.push_back(std::move(doubt));
  }
  solution.balance = balanceOf(flowsheet, solution);
  if (solution.massError() > std::max(1e-9, flowsheet.settings().tolerance)) {
    solution.messages.push_back(
        {Severity::warning, "solver.mass_error",
         fmt::format("rates or recycles are so high that rounding leaves an imbalance of {:.1e}",
                     solution.massError())});
  }
  warnOfGridTop(solution);
}

}  // namespace

Solution solve(const std::shared_ptr<const Flowsheet>& flowsheet, const SolveOptions& options) {
  if (!flowsheet->solvable()) throw InputError(flowsheet->messages());
  const auto start = std::chrono::steady_clock::now();
  Solution solution{flowsheet};
  Plant plant(*flowsheet, options, solution.history);
  try {
    const StopScope scope(options.stop);
    NetworkOutcome outcome = settleUnderControl(*flowsheet, plant);
    solution.status = outcome.status;
    solution.messages = std::move(outcome.messages);
    if (solution.solved()) verifyFormulas(*flowsheet, plant, solution);
    if (solution.solved()) collectResults(*flowsheet, plant, solution);
  } catch (const Stopped&) {
    solution.status = SolveStatus::cancelled;
    solution.messages.clear();
  }
  if (const std::optional<Message> doubt =
          solution.solved() ? doubtOfDefaultGrid(solution, options.stop) : std::nullopt)
    solution.messages.push_back(*doubt);
  if (!solution.solved())
    solution = {
        flowsheet, solution.status, std::move(solution.messages), {}, {}, {}, {}, 0, 0, std::move(solution.history)};
  solution.passes = plant.passes();
  solution.seconds =
      flowsheet->buildSeconds() + std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return solution;
}

}  // namespace gibbsflow
