#include "species/stream.hpp"

#include <algorithm>
#include <numeric>

namespace gibbsflow {

double Stream::gibbsiteFlow() const {
  return std::reduce(cells.begin(), cells.end());  // which may regroup the sum, and so need not wait on each addition
}

double Stream::volume() const {
  return volume(defaultLiquorLaws());
}

double Stream::volume(const LiquorLaws& laws) const {
  return LiquorProperties(liquor, laws).volume(temperature) + solids() / gibbsiteDensity;
}

double heatCapacityFlow(const Liquor& liquor, double solids, double temperature) {
  constexpr double kilogramsPerSecond = 1 / 3.6;
  return (liquor.mass() * LiquorProperties(liquor).heatCapacity() + solids * gibbsiteHeatCapacity(temperature)) *
         kilogramsPerSecond;
}

double Stream::heatCapacityFlow() const {
  return gibbsflow::heatCapacityFlow(liquor, solids(), temperature);
}

ElementAmounts Stream::elements() const {
  ElementAmounts amounts{};
  const auto add = [&amounts](const Compound& compound, double flow) {
    for (std::size_t e = 0; e < amounts.size(); ++e) amounts[e] += compound.atoms[e] * flow / compound.molarMass;
  };
  for (std::size_t c = 0; c < componentCount; ++c) add(liquorCompounds[c], liquor.flows[c]);
  add(gibbsite, gibbsiteFlow());
  add(compoundOf(Component::hydroxide), boundSoda);
  return amounts;
}

void Stream::assignShare(const Stream& whole, double share) {
  temperature = whole.temperature;
  liquor = whole.liquor.scaled(share);
  boundSoda = whole.boundSoda * share;
  cells.resize(whole.cells.size());
  std::transform(whole.cells.begin(), whole.cells.end(), cells.begin(), [share](double cell) { return cell * share; });
}

void Stream::addFlows(const Stream& other, double share) {
  for (std::size_t c = 0; c < componentCount; ++c) liquor.flows[c] += share * other.liquor.flows[c];
  boundSoda += share * other.boundSoda;
  for (std::size_t i = 0; i < cells.size(); ++i) cells[i] += share * other.cells[i];
}

void mix(std::span<const Stream* const> streams, Inlet& mixed) {
  Stream& result = mixed.stream;
  mixed.heatCapacityFlow = 0;
  if (streams.empty()) {
    result = Stream::empty(result.cells.size());
    return;
  }
  result = *streams.front();
  for (const Stream* stream : streams.subspan(1)) result.addFlows(*stream);
  for (const Stream* stream : streams) {
    // A running mean, so that streams at one temperature keep it exactly.
    const double capacity = stream->heatCapacityFlow();
    if (!(capacity > 0)) continue;
    const bool first = mixed.heatCapacityFlow == 0;
    mixed.heatCapacityFlow += capacity;
    const double pull = capacity / mixed.heatCapacityFlow * (stream->temperature - result.temperature);
    result.temperature = first ? stream->temperature : result.temperature + pull;
  }
}

void mix(std::span<const Stream* const> streams, const InletPorts& ports, Inlet& mixed) {
  mix(streams, mixed);
  mixed.named.resize(ports.count);
  std::vector<const Stream*> entering;
  for (std::size_t port = 0; port < ports.count; ++port) {
    entering.clear();
    for (std::size_t i = 0; i < streams.size(); ++i) {
      if (ports.ofStream[i] == port) entering.push_back(streams[i]);
    }
    mixed.named[port].stream.cells.resize(mixed.stream.cells.size());
    mix(entering, mixed.named[port]);
  }
}

}  // namespace gibbsflow
