#include "core/dynamics/course.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <map>
#include <numeric>
#include <set>

#include "core/dynamics/integrator.hpp"
#include "core/dynamics/laboratory.hpp"
#include "core/dynamics/rest.hpp"
#include "core/dynamics/timeline.hpp"
#include "core/model/flowsheet/liquor_law_ranges.hpp"
#include "core/solver/results.hpp"

namespace gibbsflow {
namespace {

using Clock = std::chrono::steady_clock;

/// A full vessel that passes nothing on has stopped overflowing once it is this far below its level. One that is much
/// further below has been made larger.
constexpr double shrunk = 1e-7;
constexpr double enlarged = 1e-2;

bool hasStoppedOverflowing(const Station& station) {
  return station.regime == Regime::overflowing && station.holdUp->level() < 1 - (station.spills() ? enlarged : shrunk);
}

/// A run is a row of stretches. Between two of them something jumps: a parameter, what a controller is told, or
/// whether a vessel overflows.
class Run {
 public:
  Run(const std::shared_ptr<const Flowsheet>& flowsheet, const Registry& registry, const CoursePlan& plan,
      const CourseOptions& options)
      : plan_(plan), options_(options), timeline_(flowsheet, registry, plan) {
    outcome_.messages = timeline_.messages();
  }

  CourseOutcome run() {
    try {
      if (!start()) return std::move(outcome_);
      for (arrive(); row_ < plan_.rowCount() && !options_.stop.stop_requested(); arrive()) march();
      outcome_.status = row_ < plan_.rowCount() ? SolveStatus::cancelled : SolveStatus::solved;
      noteGaps();
      if (!outcome_.finished())
        outcome_.messages.push_back({Severity::error, "", fmt::format("the run was stopped at {:.6g} h", now_)});
    } catch (const UnitFailure& failure) {
      noteGaps();
      outcome_.status = SolveStatus::notConverged;
      outcome_.messages.push_back({Severity::error, failure.unit,
                                   fmt::format("the run cannot go on after {:.6g} h: {}", now_, failure.what())});
    }
    outcome_.reached = now_;
    return std::move(outcome_);
  }

 private:
  const Flowsheet& flowsheet() const { return *timeline_.flowsheet(); }

  std::unique_ptr<Circuit> makeCircuit(std::vector<Stream> streams, FormulaValues values) {
    std::vector<std::size_t> units(flowsheet().units().size());
    std::iota(units.begin(), units.end(), 0);
    auto circuit = std::make_unique<Circuit>(
        timeline_.flowsheet(),
        CircuitScope{flowsheet().grid(), std::move(units), std::move(streams), std::move(values)});
    std::map<std::string, Laboratory> kept;
    for (const Regulator& regulator : circuit->parameters().regulators()) {
      const Controller& controller = *regulator.controller;
      const auto old = laboratories_.find(controller.name);
      if (old != laboratories_.end() && old->second.serves(controller)) {
        kept.insert(laboratories_.extract(old));
      } else if (controller.sample > 0 || controller.delay > 0) {
        kept.emplace(controller.name, Laboratory(controller, now_));
      }
    }
    laboratories_ = std::move(kept);
    for (Regulator& regulator : circuit->parameters().regulators()) {
      if (const auto own = laboratories_.find(regulator.controller->name); own != laboratories_.end())
        regulator.told = [&laboratory = own->second](double time) { return laboratory.told(time); };
    }
    for (const Controller& controller : flowsheet().controllers()) {
      if (!controller.gain)
        note({Severity::notice, controller.name, "it has no gain, so in time it keeps the value that it started with"});
    }
    jumps_ = jumpsOfFormulas(flowsheet(), plan_.end());
    return circuit;
  }

  /// Whether any vessel has a charge.
  bool charge() {
    bool charged = false;
    for (Station& station : circuit_->stations()) {
      if (station.holdUp) charged = station.holdUp->charge(station.partOf(std::span(state_))) || charged;
    }
    return charged;
  }

  bool start() {
    circuit_ =
        makeCircuit(std::vector(flowsheet().streams().size(), Stream::empty(flowsheet().grid().cellCount())), {});
    state_ = circuit_->restingState();
    const bool charged = charge();
    if (plan_.from == StartFrom::steady || (plan_.from == StartFrom::whicheverIsGiven && !charged)) {
      const Solution steady = solve(timeline_.flowsheet(), {.start = options_.steady, .stop = options_.stop});
      if (!steady.solved()) {
        outcome_.status = steady.status;
        outcome_.messages.insert(outcome_.messages.end(), steady.messages.begin(), steady.messages.end());
        outcome_.messages.push_back(
            {Severity::error, "", "the run cannot start at 0 h, as it has no steady state to start from"});
        return false;
      }
      for (const Message& message : steady.messages) note(message, "at the start, ");
      circuit_ = makeCircuit(steady.streams, steady.formulaValues);
      state_ = stateAtRest(*circuit_, steady);
    } else {
      circuit_->find(0, state_);  // a formula may give a volume
      charge();
    }
    findInstant();
    std::ranges::copy(circuit_->held(state_), &state_[circuit_->firstEntered()]);
    return true;
  }

  /// Carries the state over to the flowsheet as the changes of this time make it.
  void change() {
    noteGaps();
    FormulaValues values = circuit_->parameters().all(now_, circuit_->results());
    timeline_.advance(values);
    std::unique_ptr<Circuit> next = makeCircuit(circuit_->flows().streams(), std::move(values));
    std::vector<double> state(state_.data(), &state_[circuit_->firstIntegral()]);
    for (std::size_t s = 0; s < next->stations().size(); ++s) {
      const Station& old = circuit_->stations()[s];
      if (old.holdUp) old.holdUp->impose(old.partOf(std::span(state)));
      if (!next->stations()[s].closed) next->stations()[s].regime = old.regime;
    }
    const std::span<const Regulator> old = circuit_->parameters().regulators();
    for (const Regulator& regulator : next->parameters().regulators()) {
      const auto same =
          std::ranges::find(old, regulator.controller->name, [](const Regulator& r) { return r.controller->name; });
      state.push_back(same != old.end() ? state_[circuit_->firstIntegral() + (same - old.begin())]
                                        : next->parameters().outputOf(regulator));
    }
    state.insert(state.end(), state_.begin() + static_cast<std::ptrdiff_t>(circuit_->firstEntered()), state_.end());
    state_ = std::move(state);
    circuit_ = std::move(next);
  }

  /// Finds the present instant, with each vessel in the regime that its level asks for.
  void findInstant() {
    const auto switchAll = [this](Regime regime, const auto& wanted) {
      bool any = false;
      for (Station& station : circuit_->stations()) {
        if (!station.holdUp || station.closed || station.regime == regime || !wanted(station)) continue;
        station.regime = regime;
        any = true;
      }
      if (any) circuit_->find(now_, state_);
    };
    circuit_->find(now_, state_);
    switchAll(Regime::overflowing, [](const Station& station) { return station.holdUp->level() > 1 - shrunk / 2; });
    switchAll(Regime::filling, hasStoppedOverflowing);
  }

  /// For the laboratories that `want` it. The circuit must be at this time.
  void measure(double time, const std::function<bool(const Laboratory&)>& want) {
    const LiveParameters& parameters = circuit_->parameters();
    for (const Regulator& regulator : parameters.regulators()) {
      const auto own = laboratories_.find(regulator.controller->name);
      if (own != laboratories_.end() && want(own->second))
        own->second.record(time, parameters.resultOf(regulator, time, circuit_->results()));
    }
  }

  template <typename Member>
  double earliest(Member ofLaboratory) const {
    double time = HUGE_VAL;
    for (const auto& [name, laboratory] : laboratories_) time = std::min(time, (laboratory.*ofLaboratory)());
    return time;
  }

  double nextRow() const { return row_ < plan_.rowCount() ? plan_.timeOfRow(row_) : HUGE_VAL; }

  /// Does all that is due between two stretches.
  void arrive() {
    while (notAfter(timeline_.nextTime(), now_)) {
      circuit_->find(now_, state_);
      change();
    }
    findInstant();
    measure(now_, [this](const Laboratory& each) { return each.continuous() || notAfter(each.nextSample(), now_); });
    if (notAfter(earliest(&Laboratory::nextArrival), now_)) {
      for (auto& [name, laboratory] : laboratories_) laboratory.advance(now_);
      findInstant();
    }
    while (notAfter(nextRow(), now_)) giveRow(now_, state_);
  }

  Integrator::Stretch nextStretch() const {
    constexpr double leastStepsInTime = 200;
    Integrator::Stretch stretch{now_, std::min({plan_.end(), timeline_.nextTime(), earliest(&Laboratory::nextArrival)}),
                                earliest(&Laboratory::longestStep), plan_.tolerance};
    if (const auto jump = std::ranges::upper_bound(jumps_, now_); jump != jumps_.end())
      stretch.end = std::min(stretch.end, *jump);
    if (std::ranges::any_of(flowsheet().formulas().all(), &Formula::readsTime))
      stretch.longestStep = std::min(stretch.longestStep, plan_.end() / leastStepsInTime);
    return stretch;
  }

  void march() {
    const Integrator::Stretch stretch = nextStretch();
    Integrator integrator(*circuit_, state_, stretch);
    const auto visit = [&](double time) {
      integrator.stateAt(time, state_);
      circuit_->find(std::min(time, std::nextafter(stretch.end, 0)), state_);
    };
    const auto nextDue = [this] { return std::min(nextRow(), earliest(&Laboratory::nextSample)); };
    const bool recording = earliest(&Laboratory::longestStep) < HUGE_VAL;
    for (bool ended = false; !ended;) {
      integrator.step();
      ++steps_;
      const double reached = integrator.time();
      const bool doubtful = std::ranges::any_of(circuit_->stations(), hasStoppedOverflowing);
      while (!notAfter(reached, nextDue()) && !options_.stop.stop_requested()) {
        visit(now_ = std::max(now_, nextDue()));
        measure(now_, [this](const Laboratory& each) { return notAfter(each.nextSample(), now_); });
        while (notAfter(nextRow(), now_)) giveRow(now_, state_);
      }
      if (options_.stop.stop_requested()) return;
      now_ = reached;
      ended = now_ >= stretch.end || integrator.filledOne();
      if (ended || doubtful || recording) {
        visit(now_);
        ended = ended || std::ranges::any_of(circuit_->stations(), hasStoppedOverflowing);
        measure(now_, &Laboratory::continuous);
        for (auto& [name, laboratory] : laboratories_) {
          if (laboratory.continuous() && !ended) laboratory.advance(now_);
        }
      }
      if (options_.progress) options_.progress(now_);
    }
  }

  void giveRow(double time, std::span<const double> state) {
    Solution now = circuit_->snapshot(time, state);
    now.passes = steps_;
    now.seconds = flowsheet().buildSeconds() + std::chrono::duration<double>(Clock::now() - began_).count();
    warnOfGridTop(now);
    if (constexpr double mostImbalance = 1e-6; now.massError() > mostImbalance) {
      constexpr double uselessImbalance = 1e-4;
      now.messages.push_back(
          {now.massError() > uselessImbalance ? Severity::error : Severity::warning, "solver.mass_error",
           fmt::format("rates or recycles are so high that rounding leaves an imbalance of {:.1e}", now.massError())});
    }
    std::ranges::move(doubtsOfLiquorLaws(flowsheet(), now.streams, now.reports), std::back_inserter(now.messages));
    for (const Message& message : now.messages) {
      if (message.severity == Severity::error) throw UnitFailure(message.text, message.tag);
      note(message, fmt::format("at {:.6g} h, ", time));
    }
    const double asked = plan_.timeOfRow(row_++);
    if (options_.row) options_.row(asked, now);
  }

  /// Once for each kind, whatever its numbers.
  void note(Message message, const std::string& when = "") {
    std::string kind = message.text;
    std::erase_if(kind, [](char c) { return std::string_view("0123456789.+-e").find(c) != std::string_view::npos; });
    if (!noted_.insert(message.tag + '\n' + kind).second) return;
    message.text = when + message.text;
    outcome_.messages.push_back(std::move(message));
  }

  void noteGaps() {
    if (!circuit_) return;
    for (const Message& message : circuit_->parameters().gaps()) note(message);
  }

  const CoursePlan& plan_;
  const CourseOptions& options_;
  Clock::time_point began_ = Clock::now();
  Timeline timeline_;
  std::map<std::string, Laboratory> laboratories_;  // by controller
  std::vector<double> jumps_;
  std::unique_ptr<Circuit> circuit_;
  std::vector<double> state_;
  double now_ = 0;
  std::size_t row_ = 0;
  int steps_ = 0;
  std::set<std::string> noted_;
  CourseOutcome outcome_;
};

}  // namespace

CourseOutcome simulate(const std::shared_ptr<const Flowsheet>& flowsheet, const Registry& registry,
                       const CoursePlan& plan, const CourseOptions& options) {
  return Run(flowsheet, registry, plan, options).run();
}

std::vector<Message> messagesInTime(const Flowsheet& flowsheet) {
  std::vector<Message> messages = flowsheet.messages();
  for (const PlacedUnit& unit : flowsheet.units()) {
    const std::unique_ptr<HoldUp> holdUp = unit.model ? unit.model->holdUp() : nullptr;
    if (!holdUp || !holdUp->needsOutletStream()) continue;
    std::erase_if(messages, [&](const Message& message) {
      return message.tag == unit.name && (message.text.starts_with("no stream enters it") ||
                                          message.text.ends_with("has no stream, and leaves the flowsheet"));
    });
    if (!unit.inlets.empty() && !flowsheet.streams()[unit.firstOutlet].declared)
      messages.push_back(
          {Severity::notice, unit.name, "no stream leaves it, so it never overflows, and its level may pass 1"});
  }
  return messages;
}

}  // namespace gibbsflow
