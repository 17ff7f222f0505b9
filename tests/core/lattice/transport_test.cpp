#include "core/lattice/transport.hpp"

#include <numbers>
#include <random>

#include "core/lattice/smagorinsky.hpp"
#include "tests/support/testing.hpp"

namespace gibbsflow::testing {
namespace {

using namespace lattice;

void forEachCell(const Domain& domain, const std::function<void(std::size_t column, int z, const Point&)>& visit) {
  for (std::size_t i = 0; i < domain.columns().size(); ++i) {
    for (int z = 0; z < domain.height(); ++z) visit(i, z, domain.centre(domain.columns()[i], z));
  }
}

TEST_CASE("in any flow a count is conserved and bounded, and a uniform one stays so") {
  const Domain domain({.width = 14,
                       .height = 21,
                       .inside = [](const Point& at) { return at.radius() < 7; },
                       .baffled = [](const Point& a, const Point& b) { return a.x > 3 && (a.y < 0) != (b.y < 0); },
                       .bottom = [](const Point& at) { return at.radius(); }});
  for (const Kernels& kernels : availableKernels()) {
    CAPTURE(kernels.name);
    Crew crew(1);
    Transport transport(domain, 2, kernels, crew);
    std::mt19937 random(3);
    std::uniform_real_distribution<float> speed(-0.15F, 0.15F);
    forEachCell(domain, [&](std::size_t column, int z, const Point& /*at*/) {
      transport.lost(0)[column][z] = 0.37F;
      transport.lost(1)[column][z] = random() % 2 == 0 ? 0.25F : 0.75F;
    });
    const double before = transport.meanLost(1);
    Motion motion(domain);
    for (int round = 0; round < 12; ++round) {
      // Far from free of divergence.
      forEachCell(domain, [&](std::size_t column, int z, const Point& /*at*/) {
        for (Field& component : motion.velocity) component[column][z] = speed(random);
      });
      transport.carry(motion, 3);
    }
    CHECK(transport.meanLost(1) == within(1e-6, before));
    int changed = 0;
    int outside = 0;
    int mixed = 0;
    forEachCell(domain, [&](std::size_t column, int z, const Point& /*at*/) {
      const float value = transport.lost(1)[column][z];
      changed += transport.lost(0)[column][z] == 0.37F ? 0 : 1;
      outside += value >= 0.249999F && value <= 0.750001F ? 0 : 1;
      mixed += value > 0.3F && value < 0.7F ? 1 : 0;
    });
    CHECK(changed == 0);
    CHECK(outside == 0);
    CHECK(mixed > domain.volume() / 2);
  }
}

/// The mean error of a smooth cloud after a quarter turn about a slanting axis.
double turningError(int cells) {
  const Domain domain({.width = cells, .height = cells});
  const Point middle{0, 0, cells / 2.0};
  const Point axis = Point{1, 1, 1} * std::sqrt(1.0 / 3);
  const auto crossed = [&](const Point& r) {
    return Point{axis.y * r.z - axis.z * r.y, axis.z * r.x - axis.x * r.z, axis.x * r.y - axis.y * r.x};
  };
  const auto cloud = [&](const Point& at, const Point& centre) {
    const Point offset = (at - middle) * (1.0 / cells) - centre;
    return std::exp(-offset.dot(offset) / 0.012);
  };
  const Point start{0.1, -0.1, 0};
  const int steps = 2 * cells;
  Crew crew(1);
  Transport transport(domain, 1, availableKernels().front(), crew);
  Motion motion(domain);
  forEachCell(domain, [&](std::size_t column, int z, const Point& at) {
    // Rigid where the cloud is, and at rest by the walls.
    const double distance = std::sqrt((at - middle).dot(at - middle)) / cells;
    const Point velocity =
        crossed(at - middle) * (std::clamp((0.5 - distance) / 0.06, 0.0, 1.0) * std::numbers::pi / 2 / steps);
    motion.velocity[0][column][z] = static_cast<float>(velocity.x);
    motion.velocity[1][column][z] = static_cast<float>(velocity.y);
    motion.velocity[2][column][z] = static_cast<float>(velocity.z);
    transport.lost(0)[column][z] = static_cast<float>(cloud(at, start));
  });
  for (int step = 0; step < steps; ++step) transport.carry(motion, 1);
  double error = 0;
  forEachCell(domain, [&](std::size_t column, int z, const Point& at) {
    error += std::abs(transport.lost(0)[column][z] - cloud(at, crossed(start)));
  });
  return error / domain.volume();
}

TEST_CASE("transport is of second order") {
  CHECK(std::log2(turningError(24) / turningError(48)) > 1.8);
}

TEST_CASE("a count falls as 1/(1 + k t), however slowly") {
  const Domain domain({.width = 2, .height = 17});
  Motion motion(domain);
  forEachCell(domain, [&](std::size_t column, int z, const Point& /*at*/) { motion.strain[column][z] = 0.01F; });
  for (const float rate : {1e-11F, 0.05F}) {
    std::vector<float> rates(StrainBins::count);
    rates[StrainBins::of(0.01F)] = rate;
    Crew crew(1);
    Transport transport(domain, 1, availableKernels().front(), crew);
    for (int step = 0; step < 100; ++step) transport.join(0, motion, rates);
    CHECK(transport.meanLost(0) == within(1e-5, 100.0 * rate / (1 + 100.0 * rate)));
  }
}

}  // namespace
}  // namespace gibbsflow::testing
