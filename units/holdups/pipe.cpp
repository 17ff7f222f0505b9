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
/// A pipe that is not full has stages that all grow alike, so that its slurry keeps its order. The first trace to enter
/// an empty one is spread over them all, as it would otherwise have to pass through them infinitely fast.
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
  bool online() const override { return vessel_.online; }

  /// With Danckwerts' ends it is Pe/4 + α²/Pe, where tan(α/2) = Pe/2α.
  double sharpness() const override {
    if (sharpening_ > 0) return static_cast<double>(count_) / (2 - sharpening_);
    constexpr int rounds = 20;
    double alpha = 1;
    for (int round = 0; round < rounds; ++round) alpha = std::sqrt(alpha * 2 * std::atan(peclet_ / (2 * alpha)));
    return peclet_ / 4 + alpha * alpha / peclet_;
  }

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
    spread_ = std::pow(std::clamp(1 - level() / traceLevel, 0.0, 1.0), 2);
    first_.assign(state.begin(), state.begin() + static_cast<std::ptrdiff_t>(2 * rows_));
    for (std::size_t k = 1; k + 1 < count_; ++k) findCrossing(k, &state[(k - 1) * rows_], &state[k * rows_]);
  }

  void pass(const Inlet& inlet, Inlet& outflow) override {
    through_.stream.assignShare(inlet.stream, vessel_.online ? 1 : 0);
    through_.heatCapacityFlow = vessel_.online ? inlet.heatCapacityFlow : 0;
    stagesPerHour_ = through_.stream.volume(*shell_.laws) * static_cast<double>(count_) /
                     std::max(volume_, traceLevel * vessel_.volume);
    findFirstCrossing();
    const bulk::Inflow fed = bulk::inflowOf(through_);
    bulk::Inflow inflow{};
    for (std::size_t k = 0; k < count_; ++k) {
      if (fedShare(k) > 0) bulk::join(inflow, fed, fedShare(k));
      stages_[k].pass(inflow, !vessel_.online ? Overflow() : full_ ? Overflow{1} : Overflow{passedShare(k), level()});
      inflow = stages_[k].bulkOutflow();
    }
    stages_.back().outflow(outflow);
    if (!vessel_.online) outflow = inlet;
  }

  double level() const override { return volume_ / vessel_.volume; }

  void impose(std::span<double> state) const override {
    for (std::size_t k = 0; k < count_; ++k) state[k * rows_ + tangent::temperature] = stages_[k].temperature();
  }

  double turnover() const override { return stages_.back().turnover(); }

  void rates(std::span<double> rates) const override {
    const auto stage = [&](std::size_t k) { return rates.subspan(k * rows_, rows_); };
    for (std::size_t k = 0; k < count_; ++k) stages_[k].rates(stage(k));
    for (std::size_t k = 0; k < count_ && fedShare(k) > 0; ++k)
      addScaled(stage(k).subspan(tangent::firstCell), fedShare(k), through_.stream.cells);
    for (std::size_t k = 0; k + 1 < count_; ++k) {
      stages_[k].addLeavingCells(stage(k + 1).subspan(tangent::firstCell), 1);
      addScaled(stage(k), -stagesPerHour_, crossing_.row(k));
      addScaled(stage(k + 1), stagesPerHour_, crossing_.row(k));
    }
  }

  void report(UnitReport& report) const override { reportInTime(vessel_, through_, stages_, report); }

  void straighten() override {
    straight_ = true;
    for (Compartment& stage : stages_) stage.straighten();
  }

  std::unique_ptr<ImplicitStep> implicitStep(double gamma) const override {
    return std::make_unique<PipeStep>(stages_, gamma, gamma * backflow_ * stagesPerHour_, vessel_.online);
  }

 private:
  static constexpr std::size_t stagesPerRefine = 8;
  static constexpr double wellMixed = 0.01;  ///< a Péclet number below which nothing changes
  static constexpr double traceLevel = 1e-3;

  /// Behind stage k, whose rows are followed by those of the next.
  void findCrossing(std::size_t k, const double* before, const double* here) {
    const double* next = here + rows_;
    const double sharpening = sharpening_ * (full_ ? 1 : crossingShare(k));
    double* crossing = crossing_.row(k).data();
#pragma omp simd
    for (std::size_t i = 0; i < rows_; ++i) {
      const double scale = std::abs(here[i]) + (i == tangent::temperature ? zeroCelsius : 0);
      const double behind = here[i] - before[i];
      const double ahead = next[i] - here[i];
      crossing[i] =
          sharpening * (straight_ ? (behind + ahead) / 4 : halfSlope(behind, ahead, scale)) - backflow_ * ahead;
    }
    crossing[tangent::heatCapacity] = 0;  // no part of the state
    if (vessel_.heat.setTemperature) crossing[tangent::temperature] = 0;
  }

  /// The feed stands half a stage before the first one's middle, which gives the contents of a stage before that.
  void findFirstCrossing() {
    std::vector<double> before(first_.begin(), first_.begin() + static_cast<std::ptrdiff_t>(rows_));
    if (full_ && stagesPerHour_ > 0) {
      std::vector<double> fed(rows_);
      tangent::pack(through_.stream, fed);
      for (std::size_t i = 0; i < rows_; ++i)
        before[i] = 2 * (i == tangent::temperature ? fed[i] : fed[i] / stagesPerHour_) - before[i];
    }
    findCrossing(0, before.data(), first_.data());
  }

  /// The share of the feed that enters a stage directly.
  double fedShare(std::size_t k) const {
    return spread_ / static_cast<double>(count_) + (k == 0 ? 1 - spread_ : 0);
  }
  /// While it fills, the share of the feed that leaves a stage, and the share of that stage's own inflow.
  double crossingShare(std::size_t k) const {
    return (1 - spread_) * static_cast<double>(count_ - 1 - k) / static_cast<double>(count_);
  }
  double passedShare(std::size_t k) const {
    return crossingShare(k) / (crossingShare(k) + 1 / static_cast<double>(count_));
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
  Matrix crossing_;            // each boundary, beside the overflow, while the flow replaces one stage
  std::vector<double> first_;  // the rows of the first two stages
  bool straight_ = false;
  bool full_ = false;
  double volume_ = 0;
  double spread_ = 0;  // the share of the feed that goes to all stages alike
  double stagesPerHour_ = 0;
  Inlet through_;
};

}  // namespace

std::unique_ptr<HoldUp> pipeHoldUp(const Vessel& vessel, std::optional<double> peclet) {
  return std::make_unique<Pipe>(vessel, peclet);
}

}  // namespace gibbsflow
