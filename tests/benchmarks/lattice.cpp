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
#include "core/base/text/files.hpp"
#include "units/stirred_vessel/state.hpp"

using namespace gibbsflow;

namespace {

namespace fs = std::filesystem;

constexpr int cells = 120;
constexpr double boxCells = cells * cells * cells;
constexpr double bytesPerUpdate = 2 * sizeof(float) * lattice::directionCount;

constexpr std::string_view driver = R"(#include <chrono>
#include "olb3D.h"
#include "olb3D.hh"
using namespace olb;
using Lattice = descriptors::D3Q19<>;
int main(int argc, char** argv) {
  olbInit(&argc, &argv, false);
  CuboidGeometry3D<float> box(0, 0, 0, 1, 120, 120, 120, 1);
  box.setPeriodicity(true, true, true);
  HeuristicLoadBalancer<float> balancer(box);
  SuperGeometry<float, 3> geometry(box, balancer, 2);
  geometry.rename(0, 1);
  SuperLattice<float, Lattice> lattice(geometry);
  lattice.defineDynamics<SmagorinskyBGKdynamics>(geometry, 1);
  AnalyticalConst3D<float, float> density(1), velocity(0.05, 0.02, 0.01);
  lattice.iniEquilibrium(geometry, 1, density, velocity);
  lattice.setParameter<descriptors::OMEGA>(1.99);
  lattice.setParameter<collision::LES::Smagorinsky>(0.1);
  lattice.initialize();
  lattice.statisticsOff();
  if (lattice.getBlock(0).getPlatform() != Platform::CPU_SIMD) return 1;
  double best = 0;
  for (int round = 0; round < 5; ++round) {
    const auto start = std::chrono::steady_clock::now();
    for (int step = 0; step < 10; ++step) lattice.collideAndStream();
    best = std::max(best, 10 * 120.0 * 120 * 120 / std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  std::printf("updates %.0f\n", best);
}
)";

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
  const fs::path folder = fs::absolute(prefix) / "gibbsflow-driver";
  fs::create_directories(folder);
  if (!fs::exists(folder / "driver") || readFile(folder / "driver.cpp", driver.size() * 2) != driver) {
    fs::remove(folder / "driver");
    writeFileAtomically(folder / "driver.cpp", driver);
    writeFileAtomically(folder / "nanoflann_adaptor.hpp", "");
  }
  const std::string command =
      "cd \"$OPENLB/gibbsflow-driver\" && { [ -x driver ] || c++ -std=c++17 -O3 -march=native -w -fopenmp "
      "-DPARALLEL_MODE_OMP "
      "-DPLATFORM_CPU_SISD -DPLATFORM_CPU_SIMD -DDEFAULT_FLOATING_POINT_TYPE=float -I. -I../include "
      "-I../include/openlb driver.cpp "
      "-o driver -L../lib -Wl,-rpath,'$ORIGIN/../lib' -lolbcore -ltinyxml -lz; } && OMP_NUM_THREADS=1 ./driver | sed "
      "-n 's/^updates //p'";
  std::FILE* pipe = popen(command.c_str(), "r");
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
  fmt::print("\nTwo threads give {:.2f} times one for the flow, {:.2f} with particles, and {:.2f} for the memory.\n",
             aloneOnTwo / alone, loadedOnTwo / loaded, limitOfTwo / limit);
  fmt::print("Memory: {:.0f} bytes a cell. Updates and bytes are over {}³, of which the round vessel fills 79 %.\n",
             bytes, cells);
}
