#include "core/solver/bracket.hpp"

#include <algorithm>

#include "core/base/numerics/vector_kernels.hpp"

namespace gibbsflow {

namespace {

constexpr std::size_t nodes = 4;

}  // namespace

void Bracket::note(double miss, const std::vector<double>& values, const std::vector<Stream>& streams) {
  std::deque<State>& side = sides_[miss < 0 ? 0 : 1];
  if (!side.empty() && !(std::abs(miss) < std::abs(side[0].miss))) return;
  // Two states that are almost the same would tell only their noise.
  if (!side.empty() && std::abs(miss) > 0.995 * std::abs(side[0].miss)) side.pop_front();
  side.push_front({miss, values, streams});
  if (side.size() > nodes) side.pop_back();
}

Bracket::State Bracket::interpolate(double miss) const {
  std::vector<const State*> known;
  for (const std::deque<State>& side : sides_) {
    for (const State& state : side) known.push_back(&state);
  }
  std::ranges::sort(known, {}, [miss](const State* state) { return std::abs(state->miss - miss); });
  known.resize(std::min(known.size(), nodes));
  State result = *known.front();
  result.miss = miss;
  for (const State* state : known) {
    double weight = 1;
    for (const State* other : known) weight *= other == state ? 1 : (miss - other->miss) / (state->miss - other->miss);
    if (state == known.front()) weight -= 1;
    addScaled(result.values, weight, state->values);
    for (std::size_t s = 0; s < result.streams.size(); ++s) {
      result.streams[s].addFlows(state->streams[s], weight);
      result.streams[s].temperature += weight * state->streams[s].temperature;
    }
  }
  for (Stream& stream : result.streams) {
    for (double& cell : stream.cells) cell = std::max(cell, 0.0);
  }
  return result;
}

}  // namespace gibbsflow
