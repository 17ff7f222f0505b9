// Steps of the 120-cell Rushton vessel, beside the memory's bandwidth and beside OpenLB on a periodic 120³ box.
// OPENLB names a folder made by `micromamba create -p FOLDER -c conda-forge openlb tinyxml`. Its driver is compiled
// into that folder the first time.
#include <fmt/core.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <optional>

#include "core/base/numerics/heap.hpp"
#include "core/base/system.hpp"
#include "units/stirred_vessel/state.hpp"

using namespace gibbsflow;

namespace {

namespace fs = std::filesystem;

constexpr int cells = 120;
constexpr double boxCells = cells * cells * cells;
constexpr double bytesPerUpdate = 2 * sizeof(float) * lattice::directionCount;

/// The shortest of several runs, in seconds.
double timeOf(int rounds, const std::function<void()>& work) {
  double best = INFINITY;
  for (int round = 0; round < rounds; ++round) {
    const auto start = std::chrono::steady_clock::now();
    work();
    best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return best;
}

/// Updates a second, if each only had to read and write its populations in place.
double bandwidthLimit(int threads) {
  constexpr std::size_t columns = std::size_t{cells} * cells * lattice::directionCount;
  constexpr std::size_t atOnce = 1024;
  lattice::Field array(columns, cells);
  const int stride = static_cast<int>(lattice::Field::strideFor(cells));
  const lattice::Field flux(1, cells);
  const lattice::Kernels kernels = lattice::availableKernels().front();
  lattice::Crew crew(threads);
  const double seconds = timeOf(20, [&] {
    crew.share(columns, atOnce, [&](std::size_t begin, std::size_t end, int /*member*/) {
      // The lightest of the vector loops: it adds what is in the first cache to each value.
      for (std::size_t column = begin; column < end; ++column)
        kernels.moveCarrier({flux[0], flux[0]}, stride, array[column]);
    });
  });
  return 2.0 * static_cast<double>(array.values().size_bytes()) / bytesPerUpdate / seconds;
}

VesselProblem vessel(int threads, bool particles, std::string_view instructions = {}) {
  return {.volume = 0.1,
          .speed = 0.711,
          .cells = cells,
          .spinUp = particles ? 0.0 : 1.0,
          .threads = threads,
          .instructions = std::string(instructions)};
}

double updatesPerSecond(const VesselProblem& problem, int rounds) {
  VesselSimulation::State state(problem);
  return boxCells * LatticePlan::stepsPerSample / timeOf(rounds, [&] { state.advance(); });
}

std::optional<double> openLbUpdatesPerSecond() {
  const char* prefix = std::getenv("OPENLB");
  if (prefix == nullptr || !fs::exists(fs::path(prefix) / "include/openlb")) return {};
  std::FILE* pipe = popen("'" GIBBSFLOW_SOURCE_DIR "/tests/benchmarks/peers/beside_openlb'", "r");
  double updates = 0;
  const bool read = pipe != nullptr && std::fscanf(pipe, "%lf", &updates) == 1;
  if (pipe != nullptr) pclose(pipe);
  return read ? std::optional(updates) : std::nullopt;
}

}  // namespace

int main() {
  prepareHeap();
  const std::size_t before = os::heapInUse();
  std::optional<VesselSimulation> held(std::in_place, vessel(1, true));
  const double bytes = static_cast<double>(os::heapInUse() - before) / boxCells;
  held.reset();

  const std::optional<double> peer = openLbUpdatesPerSecond();
  if (!peer) fmt::print("OpenLB is skipped: OPENLB names no folder in which its driver builds and runs.\n\n");
  const double limit = bandwidthLimit(1);
  const double limitOfTwo = bandwidthLimit(2);
  fmt::print(
      "| {} cells | Million updates a second | Of the bandwidth's limit | Times OpenLB on one thread "
      "|\n|---|--:|--:|--:|\n",
      cells);
  const auto row = [&](std::string_view name, double updates, double ownLimit) {
    fmt::print("| {} | {:.0f} | {:.0f} % | {} |\n", name, updates / 1e6, 100 * updates / ownLimit,
               peer ? fmt::format("{:.1f}", updates / *peer) : "");
    return updates;
  };
  row("The limit, one thread", limit, limit);
  row("The limit, two threads", limitOfTwo, limitOfTwo);
  if (peer) row("OpenLB, vectorised Smagorinsky", *peer, limit);
  const double alone = row("Flow alone", updatesPerSecond(vessel(1, false), 12), limit);
  const double loaded = row("With particles and statistics", updatesPerSecond(vessel(1, true), 12), limit);
  const double aloneOnTwo = row("Flow alone, two threads", updatesPerSecond(vessel(2, false), 12), limitOfTwo);
  const double loadedOnTwo = row("With particles, two threads", updatesPerSecond(vessel(2, true), 12), limitOfTwo);
  for (const lattice::Kernels& kernels : lattice::availableKernels())
    row(fmt::format("Flow alone, {}", kernels.name), updatesPerSecond(vessel(1, false, kernels.name), 2), limit);

  fmt::print("\n| Goal | Wanted | Measured | Met |\n|---|--:|--:|---|\n");
  const auto goal = [](std::string_view name, double wanted, double measured, bool met) {
    fmt::print("| {} | {:.3g} | {:.3g} | {} |\n", name, wanted, measured, met ? "yes" : "**no**");
  };
  const auto atLeast = [&](std::string_view name, double wanted, double measured) {
    goal(name, wanted, measured, measured >= wanted);
  };
  if (peer) atLeast("Flow alone, times OpenLB", 4, alone / *peer);
  atLeast("Flow alone, % of the limit", 55, 100 * alone / limit);
  if (peer) atLeast("With particles, times OpenLB", 2.5, loaded / *peer);
  atLeast("With particles, % of the limit", 40, 100 * loaded / limit);
  const double allowed = std::min(1.7, limitOfTwo / limit);
  atLeast("Two threads over one, flow alone", allowed, aloneOnTwo / alone);
  atLeast("Two threads over one, with particles", allowed, loadedOnTwo / loaded);
  goal("Bytes a cell, at most", 130, bytes, bytes <= 130);
  fmt::print("\nUpdates and bytes are over {}³, of which the round vessel fills 79 %.\n", cells);
}
