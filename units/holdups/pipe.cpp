#include <algorithm>
#include <cmath>

#include "core/base/numerics/vector_kernels.hpp"
#include "units/holdups/compartment_step.hpp"
#include "units/holdups/compartments.hpp"
#include "units/holdups/holdups.hpp"
#include "units/vessels/stirred_volume.hpp"

namespace gibbsflow {
namespace {

/// Tanks in series, and a scalar elimination for the exchange between them.
class PipeStep final : public ImplicitStep {
 public:
  /// `exchange` is γ times the share of a stage that goes to each neighbour in an hour.
  PipeStep(std::span<const Compartment> stages, double gamma, double exchange, bool online)
      : exchange_(exchange), online_(online) {
    double pivot = 1;
    for (std::size_t k = 0; k < stages.size(); ++k) {
      const double returned = k == 0 ? 0 : (gamma * stages[k - 1].turnover() + exchange) * exchange / pivot;
      const double leak = exchange * (k == 0 || k + 1 == stages.size() ? 1 : 2) - returned;
      pivot = 1 + gamma * stages[k].turnover() + leak;
      steps_.emplace_back(stages[k], gamma, leak);
    }
  }

  void solve(std::span<double> change, std::span<const double> inletChange, std::span<double> outflowChange) override {
    const std::size_t rows = inletChange.size();
    const auto stage = [&](std::size_t k) { return change.subspan(k * rows, rows); };
    passed_.assign(inletChange.begin(), inletChange.end());
    for (std::size_t k = 0; k < steps_.size(); ++k) {
      if (k > 0) addScaled(stage(k), exchange_, stage(k - 1));
      steps_[k].solve(stage(k), passed_, outflowChange);
      std::ranges::copy(outflowChange, passed_.begin());
    }
    if (!online_) std::ranges::copy(inletChange, outflowChange.begin());
    returned_.resize(rows);
    for (std::size_t k = steps_.size() - 1; exchange_ > 0 && k-- > 0;) {
      std::ranges::copy(stage(k + 1), returned_.begin());
      steps_[k].solve(returned_, {}, passed_);
      addScaled(stage(k), exchange_, returned_);
    }
  }

 private:
  std::vector<CompartmentStep> steps_;
  double exchange_;
  bool online_;
  std::vector<double> passed_;
  std::vector<double> returned_;
};

/// Half of van Albada's slope, which makes no new peak and, unlike other limiters, has no kink. Differences far
/// below `scale` are not limited.
double halfSlope(double behind, double ahead, double scale) {
  constexpr double smooth = 1e-4;
  const double floor = smooth * smooth * scale * scale + 1e-200;
  const double slope = ((behind * behind + floor) * ahead + (ahead * ahead + floor) * behind) /
                       (behind * behind + ahead * ahead + 2 * floor);
  return std::clamp(slope / 2, -scale, scale);
}

/// K stages, each of which overflows into the next. That alone would spread a front as a Péclet number of 2K does.
/// For less, neighbours exchange K/Pe − ½ times the flow, which gives the dispersion equation in central differences.
/// For more, what crosses a boundary is carried on along the slope of the contents.
/// A pipe that is not full has stages that all grow alike, so that its slurry keeps its order.
class Pipe final : public HoldUp {
 public:
  Pipe(const Vessel& vessel, std::optional<double> peclet)
      : vessel_(vessel),
        grid_(vessel.kinetics.population().grid()),
        count_(stagesPerRefine * std::clamp(grid_.refine(), 2, 2 * SizeGrid::defaultRefine)),
        rows_(tangent::firstCell + grid_.cellCount()),
        shell_{&grid_, &vessel.kinetics.laws(), vessel.volume / static_cast<double>(count_), &vessel},
        peclet_(std::max(peclet.value_or(HUGE_VAL), wellMixed)),
        backflow_(std::max(static_cast<double>(count_) / peclet_ - 0.5, 0.0)),
        sharpening_(std::max(1 - 2 * static_cast<double>(count_) / peclet_, 0.0)),
        crossing_(count_ - 1, rows_) {
    for (std::size_t k = 0; k < count_; ++k) stages_.emplace_back(shell_);
  }

  std::size_t compartments() const override { return count_; }
  double capacity() const override { return vessel_.volume; }
  bool charge(std::span<double> state) const override { return chargeAll(shell_, vessel_.charge, state); }

  bool rest(const Inlet& inlet, std::span<const Stream> /*outlets*/, std::span<double> state) const override {
    chargeAll(shell_, std::nullopt, state);
    if (!vessel_.online || !(inlet.heatCapacityFlow > 0)) return true;
    const auto tanks = static_cast<std::size_t>(std::min(1 + peclet_ / 2, static_cast<double>(count_)));
    Inlet entering = inlet;
    for (std::size_t tank = 0; tank < tanks; ++tank) {
      Stream contents = entering.stream;
      StirredVolume(vessel_, 1 / static_cast<double>(tanks)).solve(entering, contents);
      for (std::size_t k = tank * count_ / tanks; k < (tank + 1) * count_ / tanks; ++k)
        fillWith(contents, shell_.capacity, *shell_.laws, state.subspan(k * rows_, rows_));
      entering.stream = std::move(contents);
    }
    return false;
  }

  void hold(std::span<const double> state, Regime regime) override {
    full_ = regime == Regime::overflowing;
    volume_ = 0;
    for (std::size_t k = 0; k < count_; ++k) {
      stages_[k].hold(state.subspan(k * rows_, rows_));
      volume_ += stages_[k].volume();
    }
    for (std::size_t k = 0; k + 1 < count_; ++k) {
      const double* here = &state[k * rows_];
      const double* next = here + rows_;
      const double* before = k > 0 ? here - rows_ : here;
      const double sharpening = k > 0 ? sharpening_ * (full_ ? 1 : passedShare(0, k)) : 0;
      double* crossing = crossing_.row(k).data();
#pragma omp simd
      for (std::size_t i = 0; i < rows_; ++i) {
        const double scale = std::abs(here[i]) + (i == tangent::temperature ? zeroCelsius : 0);
        crossing[i] =
            backflow_ * (here[i] - next[i]) + sharpening * halfSlope(here[i] - before[i], next[i] - here[i], scale);
      }
      if (vessel_.heat.setTemperature) crossing[tangent::temperature] = 0;
    }
  }

  void pass(const Inlet& inlet, Inlet& outflow) override {
    constexpr double dampLevel = 1e-4;
    through_.stream.assignShare(inlet.stream, vessel_.online ? 1 : 0);
    through_.heatCapacityFlow = vessel_.online ? inlet.heatCapacityFlow : 0;
    stagesPerHour_ = through_.stream.volume(*shell_.laws) * static_cast<double>(count_) /
                     std::max(volume_, dampLevel * vessel_.volume);
    bulk::Inflow inflow = bulk::inflowOf(through_);
    for (std::size_t k = 0; k < count_; ++k) {
      stages_[k].pass(inflow, !vessel_.online ? Overflow()
                              : full_         ? Overflow{1}
                                              : Overflow{passedShare(k, k), level()});
      inflow = stages_[k].bulkOutflow();
    }
    stages_.back().outflow(outflow);
    if (!vessel_.online) outflow = inlet;
  }

  double level() const override {
    return volume_ / vessel_.volume;
  }

  void impose(std::span<double> state) const override {
    for (std::size_t k = 0; k < count_; ++k) state[k * rows_ + tangent::temperature] = stages_[k].temperature();
  }

  double turnover() const override {
    return stages_.back().turnover();
  }

  void rates(std::span<double> rates) const override {
    const auto stage = [&](std::size_t k) { return rates.subspan(k * rows_, rows_); };
    for (std::size_t k = 0; k < count_; ++k) stages_[k].rates(stage(k));
    addScaled(stage(0).subspan(tangent::firstCell), 1, through_.stream.cells);
    for (std::size_t k = 0; k + 1 < count_; ++k) {
      stages_[k].addLeavingCells(stage(k + 1).subspan(tangent::firstCell), 1);
      addScaled(stage(k), -stagesPerHour_, crossing_.row(k));
      addScaled(stage(k + 1), stagesPerHour_, crossing_.row(k));
    }
  }

  void report(UnitReport& report) const override {
    reportInTime(vessel_, through_, stages_, report);
  }

  void straighten() override {
    for (Compartment& stage : stages_) stage.straighten();
  }

  std::unique_ptr<ImplicitStep> implicitStep(double gamma) const override {
    return std::make_unique<PipeStep>(stages_, gamma, gamma * backflow_ * stagesPerHour_, vessel_.online);
  }

 private:
  static constexpr std::size_t stagesPerRefine = 8;
  static constexpr double wellMixed = 0.01;  ///< a Péclet number below which nothing changes

  /// While it fills, the share of what enters stage `from` that leaves stage `to`.
  double passedShare(std::size_t from, std::size_t to) const {
    return static_cast<double>(count_ - 1 - to) / static_cast<double>(count_ - from);
  }

  const Vessel& vessel_;
  const SizeGrid& grid_;
  std::size_t count_;
  std::size_t rows_;
  Shell shell_;
  double peclet_;
  double backflow_;
  double sharpening_;
  std::vector<Compartment> stages_;
  Matrix crossing_;  // each boundary, beside the overflow, while the flow replaces one stage
  bool full_ = false;
  double volume_ = 0;
  double stagesPerHour_ = 0;
  Inlet through_;
};

}  // namespace

std::unique_ptr<HoldUp> pipeHoldUp(const Vessel& vessel, std::optional<double> peclet) {
  return std::make_unique<Pipe>(vessel, peclet);
}

}  // namespace gibbsflow
