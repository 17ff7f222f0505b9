#include "tests/support/vortex.hpp"

#include <numbers>

#include "core/lattice/flow.hpp"

namespace gibbsflow::testing {

std::vector<VortexMoment> taylorGreenVortex(int cells, double until) {
  using namespace lattice;
  constexpr double speed = 0.1;
  const double length = cells / (2 * std::numbers::pi);
  const Domain domain({.width = cells, .height = cells, .periodic = true});
  Crew crew(1);
  Flow flow(domain, speed * length / 1600, availableKernels().front(), crew);
  flow.start([&](const Point& place) {
    const auto [x, y, z] = place * (1 / length);
    return Flow::Start{Point{std::sin(x) * std::cos(y), -std::cos(x) * std::sin(y), 0} * (speed * std::cos(z)),
                       speed * speed / 16 * (std::cos(2 * x) + std::cos(2 * y)) * (std::cos(2 * z) + 2)};
  });
  const long interval = std::lround(0.25 * length / speed);
  std::vector<VortexMoment> course;
  for (long step = 0; course.empty() || course.back().time < until; ++step) {
    const bool noted = step % interval == 0;
    flow.step(noted ? Flow::Record::energy : Flow::Record::nothing);
    if (noted)
      course.push_back(
          {static_cast<double>(step) * speed / length, flow.energy().kinetic / (domain.volume() * speed * speed)});
  }
  return course;
}

}  // namespace gibbsflow::testing
