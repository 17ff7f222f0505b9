#include "units/vessels/liquor_balance.hpp"

#include <algorithm>

namespace gibbsflow {
namespace {

class LiquorBalance {
 public:
  LiquorBalance(const Vessel& vessel, double part, const BulkInput& input)
      : vessel_(vessel), part_(part), input_(input) {}

  BulkState solve(const BulkState& guess) {
    state_.slope = guess.slope;
    // The trapped soda changes the liquor too little to need more than substitution.
    double sodaPerTonne = guess.precipitated > 0 ? guess.boundSoda / guess.precipitated : 0;
    double precipitated = guess.precipitated;
    for (int round = 0; round < 50; ++round) {
      precipitated = findRoot(precipitated, sodaPerTonne);
      const double asked = state_.deposition.total() > 0 ? state_.deposition.boundSoda / state_.deposition.total() : 0;
      if (std::abs(asked - sodaPerTonne) <= 1e-13 * asked) break;
      sodaPerTonne = asked;
    }
    const double demand = volume() * state_.deposition.total();
    state_.share = demand > 0 ? precipitated / demand : state_.conditions.headroom > 0 ? 1 : 0;
    state_.deposition = state_.deposition.scaled(state_.share);
    state_.intensities = vessel_.kinetics.intensities(state_.conditions, state_.deposition, volume());
    return state_;
  }

 private:
  double volume() const { return part_ * vessel_.volume; }

  double temperatureAt(double precipitated) const {
    const HeatExchange& heat = vessel_.heat;
    if (heat.setTemperature) return *heat.setTemperature;
    if (!(input_.heatCapacityFlow > 0)) return input_.temperature;
    const double surplus =
        heat.released(precipitated) - part_ * (heat.loss(input_.temperature) + heat.cooling(input_.temperature));
    return withinFits(input_.temperature + surplus / (input_.heatCapacityFlow + part_ * heat.conductance()));
  }

  /// How much more is precipitated than the laws ask for, or than saturation allows.
  double excess(double precipitated, double sodaPerTonne) {
    state_.precipitated = precipitated;
    state_.boundSoda = sodaPerTonne * precipitated;
    state_.liquor = input_.liquor;
    state_.liquor.precipitate(precipitated);
    state_.liquor[Component::hydroxide] -= state_.boundSoda;
    state_.conditions =
        vessel_.kinetics.conditions(state_.liquor, temperatureAt(precipitated),
                                    input_.solids + precipitated + state_.boundSoda, input_.count, input_.surface);
    state_.conditions.solidsVolumeFraction *= input_.retention;
    state_.deposition = vessel_.kinetics.deposition(state_.conditions);
    return std::max(precipitated - volume() * state_.deposition.total(),
                    std::min(precipitated, -state_.conditions.headroom));
  }

  /// Secant steps, with bisection whenever one would leave the bracket. Leaves `state_` at the root.
  double findRoot(double start, double sodaPerTonne) {
    double low = 0;
    double high = vessel_.kinetics.deposits() ? input_.liquor.dissolvedGibbsite() : 0;
    double x = std::clamp(start, 0.0, std::max(high, 0.0));
    double f = excess(x, sodaPerTonne);
    for (int iteration = 0; iteration < 200 && f != 0; ++iteration) {
      (f < 0 ? low : high) = x;
      const double step = -f / state_.slope;
      if (std::abs(step) <= 1e-15 * x || high - low <= 1e-15 * high) break;
      double next = x + step;
      if (next <= 0 && low == 0 && x > 0) {
        next = 0;
      } else if (!(next > low && next < high) || iteration % 10 == 9) {
        next = (low + high) / 2;
      }
      const double fNext = excess(next, sodaPerTonne);
      const double slope = (fNext - f) / (next - x);
      if (std::abs(next - x) > 1e-11 * x && slope > 0 && std::isfinite(slope)) state_.slope = slope;
      const bool noise = std::abs(next - x) <= 1e-13 * x && std::abs(fNext) >= std::abs(f) / 2;
      x = next;
      f = fNext;
      if (noise) break;
    }
    return x;
  }

  const Vessel& vessel_;
  double part_;
  const BulkInput& input_;
  BulkState state_;
};

}  // namespace

BulkState balanceLiquor(const Vessel& vessel, double part, const BulkInput& input, const BulkState& guess) {
  return LiquorBalance(vessel, part, input).solve(guess);
}

}  // namespace gibbsflow
