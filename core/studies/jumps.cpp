#include "core/studies/jumps.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/dynamics/other_states.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/studies/settings.hpp"

namespace gibbsflow {
namespace {

constexpr std::size_t mostLeaps = 6;
constexpr double leastLeap = 0.02;  // of the result
constexpr double suddenness = 2.5;  // beside the step before it or the one after

struct TwoStates {
  double setting;
  double one;
  double other;
};

/// Halves the gap, solving its middle from either end, until the two answers differ or the leap has shrunk away.
std::optional<TwoStates> findTwoStates(const Study& study, const Registry& registry, const std::stop_token& stop,
                                       std::array<const Case*, 2> cases, std::size_t output) {
  constexpr int mostHalvings = 7;
  const std::string& tag = study.outputs[output].text;
  const auto solveAt = [&](double setting, const Solution* start) {
    Row inputs = cases[0]->inputs;
    inputs.back() = setting;
    const Project project = projectWith(*study.flowsheet, registry, study.inputs, inputs);
    const auto flowsheet = Flowsheet::check(withStudyTolerance(project, study), registry);
    return flowsheet->solvable() ? solve(flowsheet, {.start = start, .stop = stop}) : Solution();
  };
  const auto resultOf = [&tag](const Solution& solution) { return solution.number(tag).value_or(NAN); };
  const double leap = std::abs(cases[1]->outputs[output].number() - cases[0]->outputs[output].number());
  std::array<double, 2> settings{};
  std::array<Solution, 2> ends;
  for (std::size_t k = 0; k < 2; ++k) {
    settings[k] = cases[k]->inputs.back().number();
    ends[k] = solveAt(settings[k], nullptr);
    if (!ends[k].solved()) return std::nullopt;
    const double swept = cases[k]->outputs[output].number();
    const auto asSwept = [&](const Solution& state) { return std::abs(resultOf(state) - swept) <= leap / 4; };
    if (asSwept(ends[k])) continue;
    // The sweep has followed a state that a cold start misses, unless this result is only noise.
    if (std::ranges::none_of(findOtherStates(ends[k], stop), asSwept)) return std::nullopt;
    return TwoStates{settings[k], swept, resultOf(ends[k])};
  }
  for (int halving = 0; halving < mostHalvings && std::abs(resultOf(ends[1]) - resultOf(ends[0])) > leap / 4;
       ++halving) {
    const double middle = (settings[0] + settings[1]) / 2;
    Solution one = solveAt(middle, ends.data());
    const Solution other = solveAt(middle, &ends[1]);
    if (!one.solved() || !other.solved()) return std::nullopt;
    if (areDifferentStates(one, other)) return TwoStates{middle, resultOf(one), resultOf(other)};
    const std::size_t nearer =
        std::abs(resultOf(one) - resultOf(ends[0])) < std::abs(resultOf(one) - resultOf(ends[1])) ? 0 : 1;
    settings[nearer] = middle;
    ends[nearer] = std::move(one);
  }
  return std::nullopt;
}

}  // namespace

void JumpWatch::judge(std::size_t first) {
  if (leaps_.size() == mostLeaps || rangeOf(study_.inputs.back()).whole) return;
  for (std::size_t output = 0; output < recent_[first].outputs.size(); ++output) {
    if (study_.outputs[output].kind == Tag::Kind::solver) continue;
    const auto stepFrom = [&](std::size_t k) {
      if (k >= recent_.size() - 1) return HUGE_VAL;
      const Value& before = recent_[k].outputs[output];
      const Value& after = recent_[k + 1].outputs[output];
      return before.isNumber() && after.isNumber() ? std::abs(after.number() - before.number()) : NAN;
    };
    const double step = stepFrom(first);
    if (step > leastLeap * std::abs(recent_[first].outputs[output].number()) &&
        step > suddenness * std::min(stepFrom(first - 1), stepFrom(first + 1)))
      return leaps_.push_back({recent_[first], recent_[first + 1], output});
  }
}

void JumpWatch::endLine() {
  if (recent_.size() >= 3) judge(recent_.size() - 2);
  recent_.clear();
}

void JumpWatch::see(const Case& each) {
  if (study_.grid.empty()) return;
  if ((each.number - 1) % study_.grid.back().count == 0 || !each.solved()) endLine();
  if (!each.solved()) return;
  recent_.push_back(each);
  if (recent_.size() > 4) recent_.pop_front();
  if (recent_.size() >= 3) judge(recent_.size() - 3);
}

std::vector<std::string> JumpWatch::notes(const Registry& registry, const std::stop_token& stop) {
  endLine();
  std::vector<std::string> notes;
  for (const auto& [before, after, output] : leaps_) {
    const std::optional<TwoStates> states = findTwoStates(study_, registry, stop, {&before, &after}, output);
    if (!states) continue;
    const Tag& varied = study_.inputs.back();
    const Tag& result = study_.outputs[output];
    notes.push_back(fmt::format(
        "from case {} to {} the sweep jumps to another steady state: with {} = {} there are two, where {} is {} and "
        "{}. Which one a plant is in depends on its past; `gibbsflow states` looks for both",
        before.number, after.number, varied.text, formatQuantity(states->setting, *varied.dimension), result.text,
        formatQuantity(states->one, *result.dimension, 4), formatQuantity(states->other, *result.dimension, 4)));
  }
  return notes;
}

}  // namespace gibbsflow
