#include "species/distribution.hpp"

#include <cmath>
#include <numeric>
#include <random>

#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

TEST_CASE("bins double in volume up to the first edge at or above max") {
  CHECK(SizeGrid(1, 1024, 1).cellCount() == 30);
  CHECK(SizeGrid(1, 1025, 2).cellCount() == 62);
  const SizeGrid grid(2, 100, 3);
  CHECK(grid.particleMasses()[3] == within(1e-14, 2 * grid.particleMasses()[0]));
  CHECK(grid.nucleus() == within(1e-14, 2 * std::exp2(1.0 / 6)));
}

TEST_CASE("a placed particle keeps its count and its mass") {
  const SizeGrid grid;
  for (double size = 1.1; size < 900; size *= 1.37) {
    const SizeGrid::Placement place = grid.place(particleMass(size));
    CHECK(place.here + place.next == within(1e-14, 1));
    CHECK(place.here * grid.particleMasses()[place.cell] + place.next * grid.particleMasses()[place.cell + 1] ==
          within(1e-14, particleMass(size)));
  }
}

TEST_CASE("percentiles of a lognormal match its formula") {
  const SizeGrid grid;
  const auto lognormal = [](double size) {
    return std::erfc(-std::log(size / 70) / std::log(1.5) / std::sqrt(2.0)) / 2;
  };
  const PassingCurve curve(grid, cutIntoCells(grid, lognormal).shares);
  CHECK(*curve.percentile(0.5) == within(1e-6, 70));
  CHECK(*curve.percentile(0.9) == within(1e-5, 70 * std::pow(1.5, 1.2815515655)));
  CHECK(*curve.passing(45) == within(1e-5, lognormal(45)));
}

TEST_CASE("the passing curve of any distribution rises, inverts, and regrids with its mass") {
  std::mt19937 random(2);
  const SizeGrid grid(1, 64, 2);
  for (int trial = 0; trial < 30; ++trial) {
    std::vector<double> cells(grid.cellCount());
    for (double& cell : cells) cell = random() % 3 == 0 ? 0 : std::exp(static_cast<double>(random() % 1000) / 100);
    const PassingCurve curve(grid, cells);
    for (double size = 0.9; size < 70; size *= 1.05) CHECK(*curve.passing(size * 1.05) >= *curve.passing(size) - 1e-15);
    for (const double share : {0.1, 0.5, 0.97}) CHECK(*curve.passing(*curve.percentile(share)) == within(1e-10, share));
    const std::vector<double> moved = regrid(grid, cells, SizeGrid(3, 40, 5));
    CHECK(std::reduce(moved.begin(), moved.end()) == within(1e-13, std::reduce(cells.begin(), cells.end())));
  }
  CHECK(!PassingCurve(grid, std::vector<double>(grid.cellCount())).percentile(0.5));
}
