// OpenLB's vectorised Smagorinsky step on a periodic 120³ box. benchmark_lattice compiles and runs this.
#include <algorithm>
#include <chrono>
#include <cstdio>

#include "olb3D.h"
#include "olb3D.hh"

using namespace olb;

int main(int argc, char** argv) {
  constexpr int cells = 120;
  constexpr int rounds = 5;
  constexpr int steps = 10;
  olbInit(&argc, &argv, false);
  CuboidGeometry3D<float> box(0, 0, 0, 1, cells, cells, cells, 1);
  box.setPeriodicity(true, true, true);
  HeuristicLoadBalancer<float> balancer(box);
  SuperGeometry<float, 3> geometry(box, balancer, 2);
  geometry.rename(0, 1);
  SuperLattice<float, descriptors::D3Q19<>> lattice(geometry);
  lattice.defineDynamics<SmagorinskyBGKdynamics>(geometry, 1);
  AnalyticalConst3D<float, float> density(1), velocity(0.05, 0.02, 0.01);
  lattice.iniEquilibrium(geometry, 1, density, velocity);
  lattice.setParameter<descriptors::OMEGA>(1.99);
  lattice.setParameter<collision::LES::Smagorinsky>(0.1);
  lattice.initialize();
  lattice.statisticsOff();
  if (lattice.getBlock(0).getPlatform() != Platform::CPU_SIMD) return 1;
  double best = 0;
  for (int round = 0; round < rounds; ++round) {
    const auto start = std::chrono::steady_clock::now();
    for (int step = 0; step < steps; ++step) lattice.collideAndStream();
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    best = std::max(best, 1.0 * steps * cells * cells * cells / taken.count());
  }
  std::printf("updates %.0f\n", best);
}
