#include "core/model/sizes/smooth_curve.hpp"

#include <cmath>
#include <random>

#include "species/distribution.hpp"
#include "tests/support/testing.hpp"

namespace gibbsflow {
namespace {

using testing::within;

double lognormal(double size) {
  return std::erfc(-std::log(size / 70) / std::log(1.6) / std::sqrt(2)) / 2;
}

TEST_CASE("a log-normal powder is recovered from four sieves, with its pan and its particle count") {
  const MeasuredCurve sieved({{45, lognormal(45)}, {75, lognormal(75)}, {106, lognormal(106)}, {150, lognormal(150)}});
  const SizeGrid grid;
  const SmoothCurve curve(sieved, grid.min(), grid.max());
  for (const double size : {10, 30, 60, 90, 200}) CHECK(curve.passing(size) == within(1e-6, lognormal(size)));
  const CellShares cells = cutIntoCells(grid, [&](double size) { return curve.passing(size); });
  CHECK(particleCount(grid, cells.shares) == within(1e-5, particleCount(grid, cutIntoCells(grid, lognormal).shares)));
  CHECK(testing::contains(describePan(sieved, grid, 1),
                          "under 45 µm) was spread down to 1 µm as a log-normal tail of sigma 1.6"));
  CHECK(SmoothCurve(sieved, 20, 1024).passing(20) == 0);
}

TEST_CASE("any analysis gives a rising curve that keeps the mass of each class") {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> unit;
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<SizeClass> classes;
    for (double lower = 0; classes.size() < 2u + trial % 9; lower = classes.back().upper) {
      const double amount = unit(random) < 0.3 ? 0 : std::pow(unit(random), 6);
      classes.push_back({lower, std::max(lower, 2.0) * (1.05 + unit(random)), amount});
    }
    classes[trial % classes.size()].amount += 1e-3;
    if (trial % 2 == 0) classes.back().upper = HUGE_VAL;
    const MeasuredCurve measured = curveOfClasses(classes);
    const SmoothCurve curve(measured, 1, 2000);
    for (const auto& [size, passing] : measured.points()) CHECK(std::abs(curve.passing(size) - passing) < 1e-12);
    bool rises = curve.passing(1) == 0 && curve.passing(2000) == 1;
    for (double size = 1; size < 2000; size *= 1.02)
      rises = rises && curve.passing(size * 1.02) >= curve.passing(size) - 1e-15;
    CHECK(rises);
  }
}

TEST_CASE("percentiles are linear in log size, and undefined in the pan and the oversize") {
  const MeasuredCurve curve({{10, 0.2}, {1000, 0.8}});
  CHECK(*curve.percentile(0.5) == within(1e-12, 100));
  CHECK(*curve.passing(100) == within(1e-12, 0.5));
  CHECK(curve.percentile(0.2) == 10);
  CHECK_FALSE(curve.percentile(0.1));
  CHECK_FALSE(curve.percentile(0.9));
  CHECK_FALSE(curve.passing(5));
  CHECK_FALSE(curve.passing(2000));
}

}  // namespace
}  // namespace gibbsflow
