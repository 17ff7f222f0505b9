#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "tests/support/plants.hpp"

namespace gibbsflow::testing {
namespace {

/// Plain passes from a heavy charge of seed, which follow the plant, must lose it. And since an unstable seeded state
/// would escape those, seed is also fed and taken away step by step: such a state would keep its solids.
Audit confirmWashout(const Project& plant) {
  const Solution marched = attempt(plant, {"solver.method=direct", "solver.max_passes=400"});
  if (marched.solved() ? value(marched, "product.solids") > 0
                       : marched.statusText().find("falling") == std::string::npos) {
    return {Verdict::wrong, "called a washout, but plain passes give: " + marched.statusText()};
  }
  Solution last;
  double fed = 0;
  for (int halving = 0; halving <= 30; halving += 2) {
    fed = 1000 / std::exp2(halving);
    Solution next = attempt(plant, {fmt::format("charge.solids.flow={}", fed)}, &last);
    if (!next.solved()) return {Verdict::wrong, fmt::format("with {} t/h of seed fed: {}", fed, next.statusText())};
    last = std::move(next);
  }
  const double circulating = value(last, "A_pump_off.solids");
  if (circulating < 1e-3 * value(last, "pregnant.liquor") && circulating < 1e6 * fed) return {Verdict::washout};
  return {Verdict::wrong,
          fmt::format("called a washout, but {} t/h of solids circulate with {} t/h fed", circulating, fed)};
}

/// Sets the adjusted parameter by hand all along its range. The target must stay on one side of its value.
Audit confirmLimit(const Project& plant, const Controller& controller) {
  constexpr int points = 16;
  double lastMiss = 0;
  for (int k = 0; k <= points; ++k) {
    const double setting = controller.low * std::pow(controller.high / controller.low, static_cast<double>(k) / points);
    const Solution solution = attempt(plant, {fmt::format("{}={}", controller.adjust, setting)});
    if (!solution.solved() && solution.status != SolveStatus::buildsUp)
      return {Verdict::wrong, fmt::format("at {}: {}", setting, solution.statusText())};
    // Where the seed washes out, the target jumps, and that is no crossing.
    if (!solution.solved() || value(solution, "product.solids") == 0) {
      lastMiss = 0;
      continue;
    }
    const double miss = value(solution, controller.target.text) - controller.value;
    if (miss * lastMiss < 0)
      return {Verdict::wrong, fmt::format("called out of reach, but it is crossed just below {}", setting)};
    lastMiss = miss;
  }
  return {Verdict::controllerLimit};
}

/// Plain passes, which follow the plant, must still be gaining solids after a long time.
Audit confirmBuildUp(const Project& plant) {
  const Solution marched = attempt(plant, {"solver.method=direct", "solver.max_passes=3000", "size_grid.refine=2"});
  const bool rising =
      marched.status == SolveStatus::buildsUp || marched.statusText().find("rising") != std::string::npos;
  return rising ? Audit{Verdict::buildsUp}
                : Audit{Verdict::wrong, "called a build-up, but plain passes give: " + marched.statusText()};
}

}  // namespace

Audit audit(const Project& plant, const Solution& solution) {
  const std::vector<Controller>& controllers = solution.flowsheet->controllers();
  if (solution.status == SolveStatus::controllerLimit) return confirmLimit(withoutController(plant), controllers.at(0));
  if (solution.status == SolveStatus::buildsUp) return confirmBuildUp(withoutController(plant));
  if (!solution.solved()) return {Verdict::wrong, solution.statusText()};
  if (!(solution.massError() <= 1e-9))
    return {Verdict::wrong, fmt::format("the balance is off by {}", solution.massError())};
  for (const Stream& stream : solution.streams) {
    if (std::any_of(stream.cells.begin(), stream.cells.end(), [](double cell) { return !(cell >= 0); }))
      return {Verdict::wrong, "a cell is negative"};
  }
  for (const Controller& controller : controllers) {
    if (std::abs(value(solution, controller.target.text) / controller.value - 1) > 1e-8)
      return {Verdict::wrong, "the controller misses its target"};
  }
  return value(solution, "product.solids") > 0 ? Audit{Verdict::solved} : confirmWashout(plant);
}

}  // namespace gibbsflow::testing
