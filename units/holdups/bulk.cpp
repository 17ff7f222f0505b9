#include "units/holdups/bulk.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gibbsflow::bulk {
namespace {

/// Below this level a vessel counts as empty, where its temperature would otherwise have no inertia at all.
constexpr double dampLevel = 1e-6;
/// Walls and coolers stop acting as the level falls to nothing from about this.
constexpr double wettingLevel = 1e-4;

template <typename Rows>
Liquor liquorOf(const Rows& rows) {
  Liquor liquor;
  std::copy_n(rows.begin(), componentCount, liquor.flows.begin());
  return liquor;
}

double volumeOf(const Shell& shell, const Liquor& liquor, double celsius, double tonnesOfSolids) {
  return LiquorProperties(liquor, *shell.laws).volume(celsius) + tonnesOfSolids / gibbsiteDensity;
}

/// A given rate takes no notice of the liquor, so it is faded out over the last seconds before saturation.
double shareBeforeSaturation(const Kinetics& kinetics, const Conditions& at, const Deposition& asked) {
  constexpr double perHour = 1000;
  const double allowed = perHour * at.headroom;
  if (!(allowed > 0)) return 0;
  if (allowed >= at.slurryFlow * asked.total()) return 1;
  Conditions saturated = at;
  saturated.supersaturation = 0;
  saturated.assay.alumina = at.saturation;
  const double regardless = at.slurryFlow * kinetics.deposition(saturated).total();
  return allowed < regardless ? allowed / regardless * (2 - allowed / regardless) : 1;
}

double warming(const Shell& shell, const Contents& contents, const Reaction& reaction, const Inflow& inflow) {
  const double celsius = contents[tangent::temperature];
  double heat = inflow[tangent::heatCapacity] * (inflow[tangent::temperature] - celsius);
  if (shell.vessel != nullptr) {
    const HeatExchange& exchange = shell.vessel->heat;
    if (exchange.setTemperature) return 0;
    const double wetted = std::max(reaction.volume, 0.0) / shell.capacity / wettingLevel;
    const double part = shell.capacity / shell.vessel->volume * (wetted < 1 ? wetted * (2 - wetted) : 1);
    heat += exchange.released(reaction.volume * reaction.deposition.total()) -
            part * (exchange.loss(celsius) + exchange.cooling(celsius));
  }
  return heat / std::max(reaction.heatCapacity, dampLevel * shell.capacity);
}

/// m³/h, for these rates without the outflow. The volume is of degree one in the masses, so at a steady state, where
/// they change in proportion, a difference is exact.
double swelling(const Shell& shell, const Contents& contents, const Reaction& reaction, const Motion& gains,
                double gibbsiteGain) {
  constexpr double relativeStep = 1e-3;
  constexpr double kelvinScale = 100;
  const double size = std::max(reaction.volume, dampLevel * shell.capacity);
  double speed = std::abs(gibbsiteGain) + size * std::abs(gains.rates[tangent::temperature]) / kelvinScale;
  for (std::size_t c = 0; c < componentCount; ++c) speed += std::abs(gains.rates[c]);
  if (!(speed > 1e-100 * size)) return 0;
  const double step = relativeStep * size / speed;
  Liquor liquor = liquorOf(contents);
  for (std::size_t c = 0; c < componentCount; ++c) liquor.flows[c] += step * gains.rates[c];
  const double later = volumeOf(
      shell, liquor, contents[tangent::temperature] + step * gains.rates[tangent::temperature],
      contents[solids] + contents[tangent::boundSoda] + step * (gibbsiteGain + gains.rates[tangent::boundSoda]));
  return (later - reaction.volume) / step;
}

/// Rounding, or a step in a held temperature, leaves a full vessel a little off its level. That is made up in a tenth
/// of its residence time. A large surplus, as after a cut in its volume, spills in minutes.
double passedOn(const Shell& shell, const Reaction& reaction, double gained, Overflow overflow) {
  constexpr double firmness = 10;
  constexpr double spillPerHour = 1000;
  constexpr double mostExtra = 0.01;  // full tanks pass flow on at once, so a recycle would multiply this without end
  const double passed = overflow.share * std::max(gained, 0.0);
  const double kept = std::max(overflow.level, dampLevel) * shell.capacity;
  const double surplus = reaction.volume / kept - 1;
  if (surplus <= 0) return passed * std::max(1 + firmness * surplus, 0.0);
  const double extra = firmness * surplus / (1 + firmness * surplus / mostExtra);
  return passed * (1 + extra) + spillPerHour * surplus * surplus * kept;
}

}  // namespace

Inflow inflowOf(const Inlet& inlet) {
  Inflow inflow{};
  std::ranges::copy(inlet.stream.liquor.flows, inflow.begin());
  inflow[tangent::boundSoda] = inlet.stream.boundSoda;
  inflow[tangent::temperature] = inlet.stream.temperature;
  inflow[tangent::heatCapacity] = inlet.heatCapacityFlow;
  inflow[tangent::firstCell] = inlet.stream.gibbsiteFlow();
  return inflow;
}

void join(Inflow& inflow, const Inflow& other, double share) {
  const double celsius = inflow[tangent::temperature];
  for (std::size_t row = 0; row < inflow.size(); ++row) inflow[row] += share * other[row];
  const double capacity = inflow[tangent::heatCapacity];
  inflow[tangent::temperature] = std::lerp(celsius, other[tangent::temperature],
                                           capacity > 0 ? share * other[tangent::heatCapacity] / capacity : 1);
}

double mobile(const Contents& contents, const Reaction& reaction, std::size_t row) {
  if (row < componentCount) return reaction.liquorShare * contents[row];
  return contents[solids] > 0 ? contents[row] * (contents[mobileSolids] / contents[solids]) : contents[row];
}

Reaction react(const Shell& shell, const Contents& contents) {
  const Liquor liquor = liquorOf(contents);
  const double celsius = contents[tangent::temperature];
  const double allSolids = contents[solids] + contents[tangent::boundSoda];
  Reaction reaction{.heatCapacity = heatCapacityFlow(liquor, allSolids, celsius)};
  if (shell.vessel == nullptr) {
    reaction.volume = volumeOf(shell, liquor, celsius, allSolids);
    return reaction;
  }
  const Kinetics& kinetics = shell.vessel->kinetics;
  reaction.at = kinetics.conditions(liquor, celsius, allSolids, contents[count], contents[surface]);
  reaction.volume = reaction.at.slurryFlow;
  constexpr double leastLevel = 1e-12;
  if (!(reaction.volume > leastLevel * shell.capacity)) return reaction;

  const Deposition asked = kinetics.deposition(reaction.at);
  const double share = shareBeforeSaturation(kinetics, reaction.at, asked);
  reaction.deposition = asked.scaled(share);
  reaction.stoppedAtSaturation = share < 1 && asked.total() > 0;
  reaction.intensities = kinetics.intensities(reaction.at, reaction.deposition, reaction.volume);
  if (contents[edgeSum] > 0) reaction.intensities.grown /= contents[edgeSum];

  const double liquorVolume = reaction.volume - allSolids / gibbsiteDensity;
  const double heldBack = allSolids - contents[mobileSolids] - mobile(contents, reaction, tangent::boundSoda);
  if (!shell.vessel->retention.empty() && liquorVolume > 0)
    reaction.liquorShare = std::max(1 + heldBack / gibbsiteDensity / liquorVolume, 0.0);
  return reaction;
}

Motion move(const Shell& shell, const Contents& contents, const Reaction& reaction, const Inflow& inflow,
            Overflow overflow) {
  Motion motion;
  const double precipitated = reaction.volume * reaction.deposition.total();
  const double trapped = reaction.volume * reaction.deposition.boundSoda;
  Liquor gained = liquorOf(inflow);
  gained.precipitate(precipitated);
  gained[Component::hydroxide] -= trapped;
  std::ranges::copy(gained.flows, motion.rates.begin());
  motion.rates[tangent::boundSoda] = inflow[tangent::boundSoda] + trapped;
  motion.rates[tangent::temperature] = warming(shell, contents, reaction, inflow);
  if (overflow.share == 0) return motion;

  const double swollen = swelling(shell, contents, reaction, motion, inflow[tangent::firstCell] + precipitated);
  motion.turnover =
      passedOn(shell, reaction, swollen, overflow) / std::max(reaction.volume, dampLevel * shell.capacity);
  for (std::size_t row = 0; row < tangent::temperature; ++row)
    motion.rates[row] -= motion.turnover * mobile(contents, reaction, row);
  return motion;
}

}  // namespace gibbsflow::bulk
