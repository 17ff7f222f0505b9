#include "core/dynamics/stability.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/dynamics/flows.hpp"
#include "core/dynamics/modes.hpp"
#include "core/dynamics/passage.hpp"
#include "species/distribution.hpp"

namespace gibbsflow {
namespace {

/// The same steady state on a coarse grid, with every formula and controller at its solved value.
std::optional<std::vector<Stream>> streamsOn(const SizeGrid& grid, const Solution& solution,
                                             const std::stop_token& stop) {
  constexpr SolverSettings rough{.tolerance = 1e-4, .maxPasses = 60};
  const Flowsheet& flowsheet = *solution.flowsheet;
  const Network network = networkOf(flowsheet);
  Models models;
  for (std::size_t u = 0; u < network.units.size(); ++u)
    models.push_back(flowsheet.buildUnit(u, grid, solution.formulaValues));
  NetworkState state{solution.streams, true};
  for (Stream& stream : state.streams) stream.cells = regrid(flowsheet.grid(), stream.cells, grid);
  const std::vector<Part> parts = splitIntoParts(network);
  const NetworkOutcome outcome = solveNetwork({network, parts, models, {}, rough, stop, {}, true}, state);
  return outcome.status == SolveStatus::solved ? std::optional(std::move(state.streams)) : std::nullopt;
}

/// The mode on a coarse grid, if it is so plainly stable that a finer one could not say otherwise.
std::optional<SlowestMode> plainlyStableMode(const Solution& solution, const std::stop_token& stop) {
  constexpr int coarseRefine = 1;
  constexpr double leastDamping = 0.4;  // −Re λ/|λ|. Coarse cells blur a swing, and so damp it.
  constexpr double leastRate = 0.005;   // −Re λ times the time that the slurry spends in the loop
  const SizeGrid& own = solution.flowsheet->grid();
  if (own.refine() <= coarseRefine) return std::nullopt;
  const SizeGrid grid = own.withRefine(coarseRefine);
  try {
    const std::optional<std::vector<Stream>> streams = streamsOn(grid, solution, stop);
    if (!streams) return std::nullopt;
    const SlowestMode mode = findSlowestMode(solution, grid, *streams, stop);
    const bool plain =
        !mode.value || -mode.value->real() > std::max(leastDamping * std::abs(*mode.value), leastRate / mode.hours);
    return plain ? std::optional(mode) : std::nullopt;
  } catch (const UnitFailure&) {
    return std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

Stability stabilityOf(const SlowestMode& mode) {
  // Rounding gives a neutral mode a trace of a rate, and splits a repeated real eigenvalue into a pair.
  constexpr double neutral = 1e-5;
  constexpr double leastSwing = 0.05;
  if (!mode.value) return {};
  const double rate = std::abs(*mode.value) * mode.hours < neutral ? 0 : mode.value->real();
  const double turning = std::abs(mode.value->imag());
  const bool swings = rate != 0 && turning > leastSwing * std::abs(rate);
  return {rate, swings ? std::optional(2 * std::numbers::pi / turning) : std::nullopt};
}

std::string roughDuration(double hours) {
  const auto rounded = [](double value) {
    return value < 10 ? fmt::format("{:.2g}", value) : fmt::format("{:.0f}", value);
  };
  return hours > 48 ? rounded(hours / 24) + " days" : hours < 1 ? rounded(60 * hours) + " min" : rounded(hours) + " h";
}

std::string periodText(double hours) {
  return hours > 48 ? fmt::format("{:.0f} h ({})", hours, roughDuration(hours)) : fmt::format("{:.3g} h", hours);
}

void explain(Solution& solution) {
  const Stability& stability = *solution.stability;
  if (stability.rate > 0.0)
    solution.messages.push_back({Severity::warning, "solver.stability.rate", warningOfInstability(stability)});
  for (const Controller& controller : solution.flowsheet->controllers()) {
    if (!controller.gain || (controller.sample == 0 && controller.delay == 0)) continue;
    solution.messages.push_back(
        {Severity::notice, controller.name,
         "stability is judged without its sample and delay, which can make a plant swing; a run "
         "in time includes them"});
  }
}

}  // namespace

void checkStability(Solution& solution, StabilityCheck check, const std::stop_token& stop) {
  if (!solution.solved()) return;
  std::erase_if(solution.messages, [](const Message& message) {
    return message.tag == "solver.stability.rate" || message.text.starts_with("stability is judged");
  });
  try {
    std::optional<SlowestMode> mode = check == StabilityCheck::quick ? plainlyStableMode(solution, stop) : std::nullopt;
    if (!mode) mode = findSlowestMode(solution, solution.flowsheet->grid(), solution.streams, stop);
    solution.stability = stabilityOf(*mode);
    explain(solution);
  } catch (const UnitFailure& failure) {
    if (stop.stop_requested()) return;
    solution.stability = Stability();
    solution.messages.push_back({Severity::warning, "solver.stability.rate",
                                 fmt::format("whether this steady state holds could not be judged: {}{}{}",
                                             failure.unit, failure.unit.empty() ? "" : ": ", failure.what())});
  }
}

bool needsStability(const Tag& tag) {
  return tag.kind == Tag::Kind::solver && tag.text.starts_with("solver.stability.");
}

bool needsStability(std::span<const Tag> tags) {
  return std::ranges::any_of(tags, [](const Tag& tag) { return needsStability(tag); });
}

StabilityCheck checkFor(std::span<const Tag> tags) {
  return needsStability(tags) ? StabilityCheck::exact : StabilityCheck::quick;
}

std::optional<double> settlingTime(const Solution& solution) {
  constexpr double fall = 20;
  const double rate = solution.stability.value_or(Stability()).rate.value_or(0);
  return rate < 0 ? std::optional(std::max(std::log(fall) / -rate, passageTime(solution))) : std::nullopt;
}

std::string describeStability(const Solution& solution) {
  const Stability stability = solution.stability.value_or(Stability());
  if (!stability.rate) return "";
  const std::string swing = stability.period ? "with a period of " + roughDuration(*stability.period) : "";
  if (const std::optional<double> hours = settlingTime(solution)) {
    const bool seenToSwing = stability.period && *stability.period < 2 * *hours;
    return "settles in about " + roughDuration(*hours) + (seenToSwing ? ", swinging " + swing : "");
  }
  if (*stability.rate == 0) return "neither settles nor runs away";
  return swing.empty() ? "unstable: drifts away" : "unstable: swings " + swing;
}

std::string warningOfInstability(const Stability& stability) {
  return fmt::format(
      "this steady state is unstable, and the plant would not stay at it: a disturbance doubles every {}, {}. "
      "`gibbsflow simulate` shows where it goes",
      roughDuration(std::numbers::ln2 / stability.rate.value()),
      stability.period ? "and swings with a period of " + periodText(*stability.period)
                       : "and drifts one way, without a period");
}

}  // namespace gibbsflow
