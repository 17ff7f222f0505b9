#include "core/dynamics/integrator.hpp"

#include <cvode/cvode.h>

#include <algorithm>
#include <cmath>
#include <exception>

#include "core/base/numerics/vector_kernels.hpp"
#include "core/dynamics/implicit_sweep.hpp"
#include "core/dynamics/quick_vector.hpp"
#include "core/dynamics/thrifty_gmres.hpp"
#include "core/model/flowsheet/tangent.hpp"

namespace gibbsflow {
namespace {

/// Growth carries particles along, which gives eigenvalues near the imaginary axis, where higher orders are unstable.
constexpr int highestOrder = 3;
/// A step this much shorter than the time so far has met something that it cannot pass.
constexpr double leastProgress = 1e-11;
constexpr int mostShortSteps = 200;

}  // namespace

class Integrator::Work {
 public:
  Work(Circuit& circuit, std::span<const double> state, const Stretch& stretch)
      : circuit_(circuit), stretch_(stretch), now_(stretch.start) {
    for (std::size_t s = 0; s < circuit.stations().size(); ++s) {
      const Station& station = circuit.stations()[s];
      if (station.holdUp && !station.closed && station.regime == Regime::filling) filling_.push_back(s);
    }
    if (SUNContext_Create(nullptr, &context_) != 0) throw std::bad_alloc();
    state_ = newQuickVector(state.size(), context_);
    std::ranges::copy(state, entriesOf(state_).begin());
    memory_ = CVodeCreate(CV_BDF, context_);
    gmres_ = newThriftyGmres(state_, context_);
    if (memory_ == nullptr) throw std::bad_alloc();
    configure();
  }

  ~Work() {
    CVodeFree(&memory_);
    SUNLinSolFree(gmres_);
    N_VDestroy(state_);
    SUNContext_Free(&context_);
  }
  Work(const Work&) = delete;
  Work& operator=(const Work&) = delete;

  void step() {
    const double before = now_;
    double elapsed = 0;
    outcome_ = CVode(memory_, stretch_.end - stretch_.start, state_, &elapsed, CV_ONE_STEP);
    if (unexpected_) std::rethrow_exception(unexpected_);
    if (outcome_ >= 0)
      now_ = outcome_ == CV_TSTOP_RETURN ? stretch_.end : std::min(stretch_.start + elapsed, stretch_.end);
    const bool progress = now_ - before > leastProgress * elapsed;
    shortSteps_ = progress ? 0 : shortSteps_ + 1;
    if (outcome_ < 0 || shortSteps_ > (failure_ ? 0 : mostShortSteps)) throw failure_ ? *failure_ : whereItFails();
    if (now_ > failedAt_) failure_.reset();
  }

  double time() const { return now_; }

  bool filledOne() const { return outcome_ == CV_ROOT_RETURN; }

  void stateAt(double time, std::span<double> state) const {
    double elapsed = 0;
    CVodeGetCurrentTime(memory_, &elapsed);
    CVodeGetDky(memory_, std::min(time - stretch_.start, elapsed), 0, state_);
    std::ranges::copy(entriesOf(state_), state.begin());
  }

 private:
  /// CVODE counts the time from the start of the stretch, where it needs the shortest steps.
  void configure() {
    CVodeSetErrFile(memory_, nullptr);
    CVodeInit(memory_, callback<&Work::rates>, 0, state_);
    CVodeSetUserData(memory_, this);
    CVodeWFtolerances(memory_, [](N_Vector state, N_Vector weights, void* work) {
      static_cast<Work*>(work)->weigh(entriesOf(state), entriesOf(weights));
      return 0;
    });
    CVodeSetLinearSolver(memory_, gmres_, nullptr);
    CVodeSetPreconditioner(
        memory_,
        [](double time, N_Vector state, N_Vector, int, int* fresh, double gamma, void* data) {
          Work& work = *static_cast<Work*>(data);
          *fresh = SUNTRUE;
          return work.guarded(time, [&] { work.prepare(time, entriesOf(state), gamma); });
        },
        [](double time, N_Vector, N_Vector, N_Vector given, N_Vector solved, double, double, int, void* data) {
          Work& work = *static_cast<Work*>(data);
          std::ranges::copy(entriesOf(given), entriesOf(solved).begin());
          return work.guarded(time, [&] { work.sweep_->solve(entriesOf(solved)); });
        });
    CVodeSetJacTimes(memory_, nullptr,
                     [](N_Vector direction, N_Vector product, double time, N_Vector state, N_Vector rates, void* data,
                        N_Vector spare) {
                       return static_cast<Work*>(data)->multiply(direction, product, time, state, rates, spare);
                     });
    CVodeSetEpsLin(memory_, thriftyGmresShare);
    CVodeSetStopTime(memory_, stretch_.end - stretch_.start);
    if (std::isfinite(stretch_.longestStep)) CVodeSetMaxStep(memory_, stretch_.longestStep);
    CVodeSetMaxErrTestFails(memory_, 30);
    CVodeSetMaxConvFails(memory_, 30);
    CVodeSetMaxOrd(memory_, highestOrder);
    if (filling_.empty()) return;
    CVodeRootInit(memory_, static_cast<int>(filling_.size()),
                  [](double time, N_Vector state, double* gaps, void* data) {
                    Work& work = *static_cast<Work*>(data);
                    return work.guarded(time, [&] { work.brims(time, entriesOf(state), gaps); });
                  });
    std::vector<int> rising(filling_.size(), 1);
    CVodeSetRootDirection(memory_, rising.data());
  }

  template <auto Function>
  static int callback(double time, N_Vector state, N_Vector result, void* data) {
    Work& work = *static_cast<Work*>(data);
    return work.guarded(time, [&] { (work.*Function)(time, entriesOf(state), entriesOf(result)); });
  }

  /// No exception may cross CVODE. A unit's failure may be that of a poor trial, which a shorter step avoids.
  template <typename Action>
  int guarded(double elapsed, const Action& action) noexcept {
    try {
      action();
      return 0;
    } catch (const UnitFailure& failure) {
      failure_ = failure;
      failedAt_ = stretch_.start + elapsed;
      return 1;
    } catch (...) {
      unexpected_ = std::current_exception();
      return -1;
    }
  }

  /// The end of a stretch is seen from before it, since something may jump there.
  double timeOf(double elapsed) const {
    return std::min(stretch_.start + elapsed, std::nextafter(stretch_.end, stretch_.start));
  }

  void rates(double elapsed, std::span<const double> state, std::span<double> rates) {
    circuit_.find(timeOf(elapsed), state);
    circuit_.rates(state, rates);
    if (!std::isfinite(sum(rates))) throw UnitFailure("its rates are beyond any number", largestIn(rates));
  }

  /// CVODE's own difference is as long as the tolerance, over which the thin tails of a distribution are not linear.
  int multiply(N_Vector direction, N_Vector product, double elapsed, N_Vector state, N_Vector ratesThere,
               N_Vector moved) {
    constexpr double differenceStep = 1e-8;
    CVodeGetErrWeights(memory_, moved);
    const double step = differenceStep / stretch_.tolerance / N_VWrmsNorm(direction, moved);
    N_VLinearSum(1, state, step, direction, moved);
    const int outcome = callback<&Work::rates>(elapsed, moved, product, this);
    N_VLinearSum(1 / step, product, -1 / step, ratesThere, product);
    if (!circuit_.keepsBalance()) return outcome;
    // The true slope makes no element, but the rounding in a difference of very high rates would.
    const std::span<double> slope = entriesOf(product);
    const ElementAmounts gained = circuit_.held(slope);
    for (std::size_t e = 0; e < gained.size(); ++e)
      slope[circuit_.firstLeft() + e] = slope[circuit_.firstEntered() + e] - gained[e];
    return outcome;
  }

  void prepare(double elapsed, std::span<const double> state, double gamma) {
    circuit_.find(timeOf(elapsed), state);
    sweep_ = std::make_unique<ImplicitSweep>(circuit_, gamma);
  }

  void brims(double elapsed, std::span<const double> state, double* gaps) {
    if (circuit_.parameters().moving()) circuit_.find(timeOf(elapsed), state);
    for (const std::size_t s : filling_) {
      Station& station = circuit_.stations()[s];
      station.hold(state);
      *gaps++ = station.holdUp->level() - brim;
    }
  }

  /// The error is a mean over the entries, so the few that describe the liquor weigh more than each cell.
  void weigh(std::span<const double> state, std::span<double> weights) const {
    constexpr double traceOfCells = 0.1;
    constexpr double traceOfLiquor = 1e-4;
    constexpr double liquorWeight = 10;
    constexpr double kelvinScale = 20;
    circuit_.scales(state, weights);
    for (std::size_t first = 0; first < circuit_.firstIntegral(); first += circuit_.rowCount()) {
      // The temperature of the first drops in an empty vessel counts for next to nothing.
      const double presence = std::max(sum(state.subspan(first, componentCount)) / weights[first], traceOfLiquor);
      for (std::size_t i = first; i < first + tangent::firstCell; ++i)
        weights[i] = liquorWeight / (stretch_.tolerance * (std::abs(state[i]) + traceOfLiquor * weights[i]));
#pragma omp simd
      for (std::size_t i = first + tangent::firstCell; i < first + circuit_.rowCount(); ++i)
        weights[i] = 1 / (stretch_.tolerance * (std::abs(state[i]) + traceOfCells * weights[i]));
      weights[first + tangent::temperature] = presence * liquorWeight / (stretch_.tolerance * kelvinScale);
    }
    for (std::size_t i = circuit_.firstIntegral(); i < circuit_.firstEntered(); ++i)
      weights[i] = liquorWeight / (stretch_.tolerance * (std::abs(state[i]) + traceOfLiquor * weights[i]));
    for (std::size_t i = circuit_.firstEntered(); i < state.size(); ++i)
      weights[i] = 1 / (stretch_.tolerance * weights[i]);
  }

  std::string largestIn(std::span<const double> values) const {
    const auto largest =
        std::ranges::max_element(values, {}, [](double x) { return std::isnan(x) ? INFINITY : std::abs(x); });
    const auto entry = static_cast<std::size_t>(largest - values.begin());
    for (const Station& station : circuit_.stations()) {
      if (entry < station.offset + station.size) return station.placed->name;
    }
    return "";
  }

  UnitFailure whereItFails() const {
    CVodeGetEstLocalErrors(memory_, state_);
    const std::vector<double> errors(entriesOf(state_).begin(), entriesOf(state_).end());
    CVodeGetErrWeights(memory_, state_);
    for (std::size_t i = 0; i < errors.size(); ++i) entriesOf(state_)[i] *= errors[i];
    return UnitFailure(
        "it changes too fast to follow: its rates may be far too high, or a formula may switch back "
        "and forth without end",
        largestIn(entriesOf(state_)));
  }

  Circuit& circuit_;
  Stretch stretch_;
  double now_;
  std::vector<std::size_t> filling_;
  std::unique_ptr<ImplicitSweep> sweep_;
  SUNContext context_ = nullptr;
  N_Vector state_ = nullptr;
  SUNLinearSolver gmres_ = nullptr;
  void* memory_ = nullptr;
  int outcome_ = CV_SUCCESS;
  int shortSteps_ = 0;
  std::optional<UnitFailure> failure_;  // the last, until a step has passed its time
  double failedAt_ = 0;
  std::exception_ptr unexpected_;
};

Integrator::Integrator(Circuit& circuit, std::span<const double> state, const Stretch& stretch)
    : work_(std::make_unique<Work>(circuit, state, stretch)) {}

Integrator::~Integrator() = default;

void Integrator::step() {
  work_->step();
}

double Integrator::time() const {
  return work_->time();
}

bool Integrator::filledOne() const {
  return work_->filledOne();
}

void Integrator::stateAt(double time, std::span<double> state) const {
  work_->stateAt(time, state);
}

}  // namespace gibbsflow
