#include <algorithm>

#include "core/base/numerics/vector_kernels.hpp"
#include "units/vessels/pipe.hpp"

namespace gibbsflow {
namespace {

/// The state is the counts, followed by these integrals along the pipe.
enum Integral : std::size_t {
  grown,
  nucleated,
  boundSoda,
  warming,
  hours,
  growthRate,
  agglomerationRate,
  temperature,
  integralCount
};

/// Marches from the inlet at position 0 to the outlet at 1, by Shu and Osher's third-order Runge–Kutta method, which
/// keeps counts positive. Steps follow from the rates rather than from an error estimate, so that the outlet is a
/// smooth function of the inlet, as a loop around the pipe needs.
class March {
 public:
  March(const Vessel& vessel, const Inlet& inlet)
      : vessel_(vessel), population_(vessel.kinetics.population()), inlet_(inlet), cells_(inlet.stream.cells.size()) {}

  PipeFlow run() {
    constexpr int mostSteps = 1000000;
    std::vector<double> state = population_.countsOf(inlet_.stream.cells);
    state.resize(cells_ + integralCount);
    std::vector<double> stage;
    double left = 1;
    for (int steps = 0; left > 0; ++steps) {
      if (steps == mostSteps)
        throw UnitFailure(
            "its rates are too fast to follow as ideal plug flow: lower them or size_grid.max, or give a peclet");
      differentiate(state);
      const double step = std::min(left, 1 / stepsNeeded(state));
      stage = state;
      for (const double kept : {0.0, 0.75, 1.0 / 3}) {
        if (kept > 0) differentiate(stage);
        for (std::size_t i = 0; i < stage.size(); ++i)
          stage[i] += step * slope_[i] + kept * (state[i] - stage[i] - step * slope_[i]);
        for (std::size_t i = 0; i < cells_; ++i) stage[i] = stage[i] > 1e-100 ? stage[i] : 0;
      }
      state.swap(stage);
      left -= step;
    }
    return collect(state);
  }

 private:
  Liquor liquorAt(const double* integrals) const {
    Liquor liquor = inlet_.stream.liquor;
    liquor.precipitate(integrals[grown] + integrals[nucleated]);
    liquor[Component::hydroxide] -= integrals[boundSoda];
    return liquor;
  }

  double temperatureAt(const double* integrals) const {
    return vessel_.heat.setTemperature.value_or(withinFits(inlet_.stream.temperature + integrals[warming]));
  }

  void differentiate(const std::vector<double>& state) {
    const double* integrals = state.data() + cells_;
    population_.evaluate({state.data(), cells_}, terms_);
    const double solids = inlet_.stream.solids() + integrals[grown] + integrals[nucleated] + integrals[boundSoda];
    at_ = vessel_.kinetics.conditions(liquorAt(integrals), temperatureAt(integrals), solids, terms_.count,
                                      terms_.surface);
    Deposition deposition = vessel_.kinetics.deposition(at_);
    // A rate that ignores saturation dies away over the last thousandth of the pipe before it.
    const double allowed = 1000 * std::max(at_.headroom, 0.0);
    const double demand = vessel_.volume * deposition.total();
    if (demand > allowed || allowed == 0) deposition = deposition.scaled(allowed > 0 ? allowed / demand : 0);
    stopped_ = stopped_ || (demand > 2 * allowed && at_.supersaturation < 1e-6);
    intensities_ = vessel_.kinetics.intensities(at_, deposition, vessel_.volume);

    slope_.assign(state.size(), 0);
    population_.addChange(terms_, intensities_, {slope_.data(), cells_});
    double* rates = slope_.data() + cells_;
    const HeatExchange& heat = vessel_.heat;
    rates[grown] = vessel_.volume * deposition.grown;
    rates[nucleated] = vessel_.volume * deposition.nucleated;
    rates[boundSoda] = vessel_.volume * deposition.boundSoda;
    rates[warming] =
        (heat.released(rates[grown] + rates[nucleated]) - heat.loss(at_.temperature) - heat.cooling(at_.temperature)) /
        inlet_.heatCapacityFlow;
    rates[hours] = vessel_.volume / at_.slurryFlow;
    rates[growthRate] = deposition.growthRate;
    rates[agglomerationRate] = vessel_.kinetics.agglomerationRate(at_, deposition.growthRate);
    rates[temperature] = at_.temperature;
  }

  /// How many steps the whole pipe would take at the present rates, to stay positive and accurate.
  double stepsNeeded(const std::vector<double>& state) const {
    constexpr double stepsPerFold = 50;
    const std::span<const double> counts(state.data(), cells_);
    const std::span<const double> masses = population_.grid().particleMasses();
    double countChange = 0;
    double massChange = 0;
    for (std::size_t i = 0; i < cells_; ++i) {
      countChange += std::abs(slope_[i]);
      massChange += std::abs(slope_[i]) * masses[i];
    }
    const auto folds = [](double change, double amount) { return change > 0 ? change / (amount + 1e-3 * change) : 0; };
    const double laidDown = slope_[cells_ + grown] + slope_[cells_ + nucleated];
    const double headroom = std::max(at_.headroom, 0.0);
    const double thermal = vessel_.heat.setTemperature ? 0
                                                       : vessel_.heat.conductance() / inlet_.heatCapacityFlow +
                                                             std::abs(slope_[cells_ + warming]) / 20;
    const double accuracy = 1 + folds(countChange, terms_.count) + folds(massChange, dot(counts, masses)) + thermal +
                            2 * folds(laidDown, headroom + 1e-3 * inlet_.stream.liquor.dissolvedGibbsite());
    return stepsPerFold * accuracy + 4 * folds(laidDown, headroom) +
           1.5 * population_.fastestLoss(counts, terms_, intensities_);
  }

  PipeFlow collect(const std::vector<double>& state) const {
    const double* integrals = state.data() + cells_;
    PipeFlow flow{{temperatureAt(integrals), liquorAt(integrals), inlet_.stream.boundSoda + integrals[boundSoda],
                   std::vector<double>(cells_)},
                  {integrals[hours], integrals[grown], integrals[nucleated], integrals[growthRate],
                   integrals[agglomerationRate], integrals[temperature], stopped_}};
    population_.toCells({state.data(), cells_}, flow.outlet.cells);
    return flow;
  }

  const Vessel& vessel_;
  const PopulationBalance& population_;
  const Inlet& inlet_;
  std::size_t cells_;
  PopulationBalance::Terms terms_;
  Conditions at_;
  Intensities intensities_;
  std::vector<double> slope_;
  bool stopped_ = false;
};

}  // namespace

PipeFlow flowAsPlug(const Vessel& vessel, const Inlet& inlet) {
  return March(vessel, inlet).run();
}

}  // namespace gibbsflow
