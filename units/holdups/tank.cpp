#include <algorithm>

#include "core/base/numerics/vector_kernels.hpp"
#include "units/holdups/compartment_step.hpp"
#include "units/holdups/compartments.hpp"
#include "units/holdups/holdups.hpp"

namespace gibbsflow {
namespace {

class TankStep final : public ImplicitStep {
 public:
  /// `aroundInHeat` is the share of the outflow's heat capacity that has gone round the tank.
  TankStep(const Compartment& compartment, double gamma, double bypass, double aroundInHeat)
      : step_(compartment, gamma), bypass_(bypass), aroundInHeat_(aroundInHeat) {}

  void solve(std::span<double> change, std::span<const double> inletChange, std::span<double> outflowChange) override {
    if (bypass_ == 0) return step_.solve(change, inletChange, outflowChange);
    through_.assign(inletChange.begin(), inletChange.end());
    scale(through_, 1 - bypass_);
    through_[tangent::temperature] = inletChange[tangent::temperature];
    step_.solve(change, through_, outflowChange);
    const double warmer =
        std::lerp(outflowChange[tangent::temperature], inletChange[tangent::temperature], aroundInHeat_);
    addScaled(outflowChange, bypass_, inletChange);
    outflowChange[tangent::temperature] = warmer;
  }

 private:
  CompartmentStep step_;
  double bypass_;
  double aroundInHeat_;
  std::vector<double> through_;
};

/// A precipitator, or without one a buffer.
class Tank final : public HoldUp {
 public:
  Tank(const Shell& shell, const std::optional<Charge>& charge, const Unit* precipitator, double bypass)
      : shell_(shell), charge_(charge), precipitator_(precipitator), bypass_(bypass), compartment_(shell) {}

  std::size_t compartments() const override { return 1; }
  double capacity() const override { return shell_.capacity; }
  bool online() const override { return bypass_ < 1; }
  bool needsOutletStream() const override { return precipitator_ != nullptr; }
  bool feedsItsUnit() const override { return precipitator_ == nullptr; }

  bool charge(std::span<double> state) const override { return chargeAll(shell_, charge_, state); }

  bool rest(const Inlet& inlet, std::span<const Stream> outlets, std::span<double> state) const override {
    UnitReport steady{.contents = inlet.stream};
    if (precipitator_ != nullptr) precipitator_->report(inlet, outlets, steady);
    chargeAll(shell_, std::nullopt, state);
    if (bypass_ < 1) fillWith(*steady.contents, shell_.capacity, *shell_.laws, state);
    return true;
  }

  void hold(std::span<const double> state, Regime regime) override {
    compartment_.hold(state);
    overflows_ = regime == Regime::overflowing && (shell_.vessel == nullptr || shell_.vessel->online);
  }

  void pass(const Inlet& inlet, Inlet& outflow) override {
    through_.stream.assignShare(inlet.stream, 1 - bypass_);
    through_.heatCapacityFlow = (1 - bypass_) * inlet.heatCapacityFlow;
    compartment_.pass(bulk::inflowOf(through_), {overflows_ ? 1.0 : 0});
    compartment_.outflow(outflow);
    if (bypass_ == 0) return;
    const double around = bypass_ * inlet.heatCapacityFlow;
    const double own = outflow.stream.heatCapacityFlow();
    aroundInHeat_ = around > 0 ? around / (own + around) : 0;
    outflow.heatCapacityFlow = own + around;
    outflow.stream.addFlows(inlet.stream, bypass_);
    outflow.stream.temperature = std::lerp(outflow.stream.temperature, inlet.stream.temperature, aroundInHeat_);
  }

  double level() const override { return compartment_.volume() / shell_.capacity; }
  void impose(std::span<double> state) const override { state[tangent::temperature] = compartment_.temperature(); }
  double turnover() const override { return compartment_.turnover(); }

  void rates(std::span<double> rates) const override {
    compartment_.rates(rates);
    addScaled(rates.subspan(tangent::firstCell), 1, through_.stream.cells);
  }

  void report(UnitReport& report) const override {
    if (shell_.vessel != nullptr) return reportInTime(*shell_.vessel, through_, {&compartment_, 1}, report);
    std::erase_if(report.results, [](const UnitReport::Entry& entry) { return entry.key == vesselLevel.key; });
    report.set(vesselLevel, level());
  }

  void straighten() override { compartment_.straighten(); }

  std::unique_ptr<ImplicitStep> implicitStep(double gamma) const override {
    return std::make_unique<TankStep>(compartment_, gamma, bypass_, aroundInHeat_);
  }

 private:
  Shell shell_;
  const std::optional<Charge>& charge_;
  const Unit* precipitator_;
  double bypass_;
  Compartment compartment_;
  bool overflows_ = false;
  Inlet through_;
  double aroundInHeat_ = 0;
};

}  // namespace

std::unique_ptr<HoldUp> tankHoldUp(const Unit& tank, const Vessel& vessel, double bypass) {
  return std::make_unique<Tank>(Shell{&tank.grid(), &vessel.kinetics.laws(), vessel.volume, &vessel}, vessel.charge,
                                &tank, vessel.online ? bypass : 1);
}

Buffer::Buffer(Parameters& in)
    : volume_(
          in.optionalNumber(Number("volume", dim::volume, "Slurry that it holds, well mixed; this matters only in time")
                                .above(0)
                                .atMost(mostVolume)
                                .example(500))),
      laws_(in.laws()) {
  in.when(volume_.has_value(), "with a volume", [&] { charge_ = readCharge(in, std::nullopt); });
}

std::unique_ptr<HoldUp> Buffer::holdUp(const SizeGrid& grid) const {
  return volume_ ? std::make_unique<Tank>(Shell{&grid, &laws_, *volume_}, charge_, nullptr, 0) : nullptr;
}

void Buffer::report(const Inlet& inlet, UnitReport& report) const {
  if (volume_) report.set(vesselLevel, inlet.stream.mass() > 0 ? 1 : 0);
}

}  // namespace gibbsflow
