#include <numbers>
#include <random>

#include "core/lattice/forcing.hpp"
#include "core/lattice/statistics.hpp"
#include "tests/support/testing.hpp"
#include "tests/support/vortex.hpp"

namespace gibbsflow::testing {
namespace {

using namespace lattice;
using std::numbers::pi;

/// Of the rate at which a plane vortex decays, against exp(−4 ν k² t), in a stream that carries it across the lattice.
double decayError(int cells, const Point& stream) {
  const double k = 2 * pi / cells;
  const double viscosity = 0.02;
  const double speed = 0.01 / cells;
  const Domain domain({.width = cells, .height = 16, .periodic = true});
  Crew crew(1);
  Flow flow(domain, viscosity, availableKernels().front(), crew);
  flow.start([&](const Point& at) {
    return Flow::Start{
        stream + Point{std::sin(k * at.x) * std::cos(k * at.y), -std::cos(k * at.x) * std::sin(k * at.y), 0} * speed};
  });
  const int steps = cells * cells / 8;
  const auto energyLater = [&] {
    for (int step = 0; step < steps; ++step) flow.step(Flow::Record::motion);
    double sum = 0;
    for (std::size_t column = 0; column < domain.columns().size(); ++column)
      sum += std::pow(flow.motion().velocity[0][column][0] - stream.x, 2);
    return sum;
  };
  const double before = energyLater();
  return std::abs(std::log(before / energyLater()) / steps / (4 * viscosity * k * k) - 1);
}

TEST_CASE("a plane vortex decays at its viscous rate, to second order, at rest and in a stream") {
  const double coarse = decayError(12, {});
  const double fine = decayError(24, {});
  CHECK(fine < 0.01);
  CHECK(std::log2(coarse / fine) > 1.8);
  CHECK(decayError(24, {0.05, 0.03, 0.04}) < 0.02);
}

TEST_CASE("the Taylor-Green vortex keeps the energy of a spectral simulation") {
  // The High-Order CFD Workshop's 512³ run has 0.1184 at t = 5. benchmark_taylor_green follows it on a finer lattice.
  const std::vector<VortexMoment> course = taylorGreenVortex(48, 5);
  CHECK(course.front().energy == within(1e-4, 0.125));
  const VortexMoment& before = course[course.size() - 2];
  const double share = (5 - before.time) / (course.back().time - before.time);
  CHECK(std::lerp(before.energy, course.back().energy, share) == within(0.06, 0.11843575));
}

TEST_CASE("the torque between turning cylinders is Couette's") {
  constexpr int height = 16;
  constexpr double speed = 1e-3;
  struct Gap {
    double inner, outer, viscosity;
  };
  // The surface acts up to 0.2 cells further out, the more so in a thin liquid, which therefore gets the finer grid.
  for (const Gap& gap : {Gap{15, 30, 0.1}, Gap{11.6, 30, 1.0 / 6}, Gap{24.4, 40, 0.04}}) {
    const double inner = gap.inner;
    const double outer = gap.outer;
    const double viscosity = gap.viscosity;
    const Domain domain(
        {.width = static_cast<int>(2 * outer), .height = height, .periodic = true, .inside = [outer](const Point& at) {
           return at.radius() < outer;
         }});
    const int around = static_cast<int>(8 * inner);
    std::vector<Marker> markers;
    for (int i = 0; i < around * height; ++i) {
      const int level = i / around;
      const Point normal{std::cos(2 * pi * i / around), std::sin(2 * pi * i / around), 0};
      markers.push_back({normal * inner + Point{0, 0, level + 0.5}, normal, 2 * pi * inner / around});
    }
    Crew crew(1);
    Flow flow(domain, viscosity, availableKernels().front(), crew);
    Rotor rotor(domain, viscosity, markers);
    // A start near the answer saves steps. What is left of it is forgotten as exp(−π² ν t/gap²), to under 5 %.
    flow.start([&](const Point& at) {
      const double turning = (std::pow(outer / at.radius(), 2) - 1) / (std::pow(outer / inner, 2) - 1);
      return Flow::Start{Point{-at.y, at.x, 0} * (speed * std::min(turning, 1.0))};
    });
    const int steps = static_cast<int>(0.32 * std::pow(outer - inner, 2) / viscosity);
    constexpr int averaged = 50;
    double torque = 0;
    for (int step = 0; step < steps; ++step) {
      const double now = rotor.push(flow, step * speed, speed).torque;
      flow.step(Flow::Record::nothing, rotor.forced());
      if (step >= steps - averaged) torque += now / averaged;
    }
    CAPTURE(inner);
    CHECK(torque == within(0.03, 4 * pi * viscosity * speed * inner * inner * outer * outer * height /
                                     (outer * outer - inner * inner)));
  }
}

TEST_CASE("the bottom holds the liquid still and the top lets it slip") {
  // A slow swirl in a wide shallow dish: its slowest mode goes as sin(π z/2H), and is fastest at the surface.
  const Domain domain({.width = 40, .height = 16, .inside = [](const Point& at) { return at.radius() < 20; }});
  const double radial = 3.8317 / 20;  // the first zero of J1
  const double upward = pi / 32;
  const double viscosity = 0.1;
  Crew crew(1);
  Flow flow(domain, viscosity, availableKernels().front(), crew);
  flow.start([&](const Point& at) {
    return Flow::Start{Point{-at.y, at.x, 0} *
                       (1e-3 * std::cyl_bessel_j(1, radial * at.radius()) / at.radius() * std::sin(upward * at.z))};
  });
  const auto energyLater = [&] {
    for (int step = 0; step < 101; ++step) flow.step(Flow::Record::energy);
    return flow.energy().kinetic;
  };
  const double before = energyLater();
  CHECK(std::log(before / energyLater()) / 101 == within(0.02, 2 * viscosity * (radial * radial + upward * upward)));
}

TEST_CASE("nothing passes a baffle, a thin wall or a raised bottom") {
  const auto parted = [](const Point& a, const Point& b) { return (a.x < 0) != (b.x < 0); };
  const auto tube = [](const Point& a, const Point& b) {
    return (a.radius() < 4 && a.z < 9) != (b.radius() < 4 && b.z < 9);
  };
  const auto sealedOff = [](const Point& at) { return at.x < 0 || (at.radius() < 4 && at.z < 9); };
  const Domain domain({.width = 16,
                       .height = 19,
                       .baffled = parted,
                       .bottom = [](const Point& at) { return at.radius() / 2; },
                       .walled = tube});
  Crew crew(1);
  Flow flow(domain, 0.01, availableKernels().front(), crew);
  flow.start([&](const Point& at) { return Flow::Start{sealedOff(at) ? Point() : Point{0.03, 0.02, -0.04}}; });
  for (int step = 0; step < 31; ++step) flow.step(Flow::Record::motion);
  double outside = 0;
  double inside = 0;
  for (std::size_t i = 0; i < domain.columns().size(); ++i) {
    const Domain::Column& column = domain.columns()[i];
    for (int z = 0; z < domain.height(); ++z)
      (z < column.floor || sealedOff(domain.centre(column, z)) ? outside : inside) += flow.motion().strain[i][z];
  }
  CHECK(inside > 1);
  CHECK(outside == 0);
}

TEST_CASE("the error of a mean covers the truth, also where samples are correlated") {
  std::mt19937 random(5);
  std::normal_distribution<double> normal;
  for (const double memory : {0.0, 0.95}) {
    int covered = 0;
    double ratio = 0;
    constexpr int trials = 200;
    for (int trial = 0; trial < trials; ++trial) {
      std::vector<double> samples{0};
      while (samples.size() < 1000) samples.push_back(memory * samples.back() + normal(random));
      const Estimate mean = meanOf(samples);
      covered += std::abs(mean.value) < 2 * mean.error ? 1 : 0;
      ratio += mean.error * (1 - memory) * std::sqrt(1000) / trials;
    }
    CHECK(covered > 0.85 * trials);
    CHECK(ratio == within(0.2, 1));
  }
  CHECK(std::isnan(meanOf(std::vector{1.0, 2.0}).error));
}

}  // namespace
}  // namespace gibbsflow::testing
