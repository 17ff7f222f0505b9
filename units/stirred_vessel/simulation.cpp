#include "units/stirred_vessel/simulation.hpp"

#include <fmt/core.h>

#include <chrono>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "core/base/system.hpp"
#include "core/lattice/archive.hpp"
#include "core/model/project/json.hpp"
#include "units/stirred_vessel/geometry.hpp"
#include "units/stirred_vessel/state.hpp"

namespace gibbsflow {
namespace {

using Clock = std::chrono::steady_clock;

constexpr double lowestReynolds = 0.1;  // the steps in a revolution rise as 1/Re below about 3
constexpr double highestReynolds = 1e9;
constexpr std::chrono::minutes checkpointInterval{3};

double secondsSince(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

/// All that the state depends on.
std::string identityOf(const VesselProblem& problem) {
  std::string text =
      fmt::format("cells {}, head start {}, spin-up {}, seed {}, {:.12g} rev/s, {:.12g} m2/s", problem.cells,
                  problem.headStart, problem.spinUp, problem.seed, problem.speed, problem.kinematicViscosity);
  for (const auto& [volume, law] : problem.sizes()) {
    text += fmt::format(", {:.12g} m3 ({}, size {:.12g} m, fit unit {:.12g})", volume,
                        law.refined ? "refined" : "crude", law.size, law.fitUnit);
  }
  return text + ", " + inlineJson(problem.shape.json());
}

/// The time that it takes to come this far after the head start, in updates of a cell without particles.
double workUpTo(const VesselSimulation::State& state, std::size_t samples) {
  const double perMeasured = 1.3 + 0.2 * static_cast<double>(state.sizes.size());
  const std::size_t spun = std::min(state.plan.spinUpSamples, samples);
  return state.headStartUpdates +
         state.updatesPerSample() * (static_cast<double>(spun) + perMeasured * static_cast<double>(samples - spun));
}

double workDone(const VesselSimulation::State& state) {
  return state.coarse ? workUpTo(*state.coarse, state.coarse->samples()) : workUpTo(state, state.samples());
}

}  // namespace

void VesselSimulation::requireFeasible(const VesselProblem& problem) {
  if (problem.shape.impellers.empty()) throw InputError("impellers", "a vessel needs at least one");
  if (!(problem.spinUp >= 0 && problem.headStart >= 0 && problem.revolutions > 0))
    throw InputError("revolutions", "there must be more than 0, after a spin-up of 0 or more");
  if (!(problem.reynolds() >= lowestReynolds && problem.reynolds() <= highestReynolds)) {
    throw InputError("speed", fmt::format("the Reynolds number N D²/ν is {:.3g}; it must be from {:g} to {:g}",
                                          problem.reynolds(), lowestReynolds, highestReynolds));
  }
  requireResolved(problem.shape, problem.cells);
  const double needed = bytesNeeded(problem);
  const double available = static_cast<double>(os::availableMemory());
  if (needed > available) {
    throw InputError("cells",
                     fmt::format("{} cells across need {:.3g} GB of memory, and {:.3g} GB is free; about {:.0f} "
                                 "would fit",
                                 problem.cells, needed / 1e9, available / 1e9,
                                 std::floor(0.95 * problem.cells * std::cbrt(available / needed))));
  }
  if (const int high = cellsHigh(problem.shape, problem.cells); high > lattice::tallestColumn)
    throw InputError("cells",
                     fmt::format("the vessel would be {} cells high; the limit is {}", high, lattice::tallestColumn));
}

double VesselSimulation::bytesNeeded(const VesselProblem& problem) {
  constexpr double bytesOfColumn = 100;  // its neighbours, and the lists that it is in
  constexpr int motionAndCarrier = 5;
  constexpr double ofHeadStart = 1.2;  // an eighth as many cells, and their moments while they are taken over
  const double fields = (lattice::directionCount + motionAndCarrier + int{State::summedCount} +
                         static_cast<double>(problem.sizes().size())) *
                        (problem.headStart > 0 ? ofHeadStart : 1);
  const double height = static_cast<double>(lattice::Field::strideFor(cellsHigh(problem.shape, problem.cells)));
  return std::numbers::pi / 4 * problem.cells * problem.cells * (fields * height * sizeof(float) + bytesOfColumn);
}

VesselSimulation::VesselSimulation(const VesselProblem& problem) {
  const Clock::time_point start = Clock::now();
  requireFeasible(problem);
  state_ = std::make_unique<State>(problem);
  state_->setUpSeconds = secondsSince(start);
}

VesselSimulation::~VesselSimulation() = default;

void VesselSimulation::resume(const std::filesystem::path& checkpoint) {
  State& state = *state_;
  lattice::Archive::read(checkpoint, identityOf(state.problem),
                         [&](lattice::Archive& archive) { state.keep(archive); });
  state.workBefore = workDone(state);
  if (state.samples() <= state.plan.totalSamples) return;
  throw InputError(
      "revolutions",
      fmt::format("the checkpoint has measured {:.3g} revolutions, which is more than the {:g} asked for",
                  state.plan.revolutionsIn(state.samples() - state.plan.spinUpSamples), state.problem.revolutions),
      {utf8(checkpoint)});
}

VesselSimulation::Outcome VesselSimulation::run(const Control& control) {
  State& state = *state_;
  std::size_t savedSamples = state.samples();
  Clock::time_point saved = Clock::now();
  const auto save = [&] {
    if (control.checkpoint.empty() || savedSamples == state.samples()) return;
    lattice::Archive::write(control.checkpoint, identityOf(state.problem),
                            [&](lattice::Archive& archive) { state.keep(archive); });
    savedSamples = state.samples();
    saved = Clock::now();
  };
  Clock::time_point last = Clock::now();
  while (!state.blewUp() && state.samples() < state.plan.totalSamples && !control.stop.stop_requested()) {
    if (Clock::now() - saved > checkpointInterval) save();
    state.updates += state.active().updatesPerSample();
    state.advance();
    state.seconds += secondsSince(std::exchange(last, Clock::now()));
    if (control.progress && !state.blewUp()) control.progress(progress());
  }
  if (state.blewUp()) return Outcome::blewUp;
  save();
  return state.samples() == state.plan.totalSamples ? Outcome::finished : Outcome::stopped;
}

std::string VesselSimulation::Progress::text() const {
  constexpr double minute = 60;
  constexpr double hour = 3600;
  const std::string left = secondsLeft < 2 * minute ? fmt::format("{:.0f} s", secondsLeft)
                           : secondsLeft < 2 * hour ? fmt::format("{:.0f} min", secondsLeft / minute)
                                                    : fmt::format("{:.1f} h", secondsLeft / hour);
  std::string words = fmt::format("revolution {:.1f} of {:.3g}", revolutions, total);
  if (std::isfinite(powerNumber)) words += fmt::format(", power number {:.2f}", powerNumber);
  if (std::isfinite(secondsLeft)) words += fmt::format(", about {} to go", left);
  return words;
}

VesselSimulation::Progress VesselSimulation::progress() const {
  const State& state = *state_;
  const State& active = state.active();
  const LatticePlan& plan = active.plan;
  const std::size_t done = active.samples();
  const auto recent = static_cast<std::ptrdiff_t>(std::min(done, static_cast<std::size_t>(1 / plan.revolutionsIn(1))));
  const double power = std::accumulate(active.records.shaftPower.end() - recent, active.records.shaftPower.end(), 0.0);
  const double work = workDone(state);
  return {active.headStart + plan.revolutionsIn(done),
          state.headStart + state.plan.revolutionsIn(state.plan.totalSamples),
          state.seconds / (work - state.workBefore) * (workUpTo(state, state.plan.totalSamples) - work),
          plan.powerNumber(power / static_cast<double>(recent))};
}

}  // namespace gibbsflow
