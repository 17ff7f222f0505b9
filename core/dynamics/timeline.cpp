#include "core/dynamics/timeline.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/model/flowsheet/editing.hpp"
#include "core/model/flowsheet/hold_up.hpp"
#include "core/model/formulas/formulas.hpp"
#include "core/model/parameters/quantity.hpp"

namespace gibbsflow {
namespace {

constexpr double longestRun = 1e7;
constexpr double mostRows = 1e8;
constexpr std::size_t defaultIntervals = 100;

[[noreturn]] void refuse(const Change& change, std::string_view rule) {
  throw InputError(change.tag, fmt::format("at {:.6g} h: {}", change.time, rule), change.place);
}

std::size_t compartmentsOf(const PlacedUnit& unit) {
  const std::unique_ptr<HoldUp> holdUp = unit.model->holdUp();
  return holdUp ? holdUp->compartments() : 0;
}

void requireSameShape(const Flowsheet& before, const Flowsheet& after, const Change& change) {
  for (std::size_t u = 0; u < before.units().size(); ++u) {
    const PlacedUnit& old = before.units()[u];
    const std::optional<std::size_t> same = after.findUnit(old.name);
    if (same != u || after.units()[u].outletNames != old.outletNames ||
        compartmentsOf(after.units()[u]) != compartmentsOf(old))
      refuse(change,
             fmt::format("{} must keep its outlets during a run, and cannot gain or lose its volume", old.name));
  }
}

/// A schedule often repeats a number, and each change costs a fresh start of the integrator.
void dropRepeats(std::vector<const Change*>& changes) {
  std::map<std::string_view, Value> inForce;
  std::vector<const Change*> kept;
  for (const Change* change : changes) {
    if (const auto old = inForce.find(change->tag); old != inForce.end() && old->second == change->value) continue;
    const bool plain = change->value.isNumber() || change->value.isBoolean();
    if (plain) inForce[change->tag] = change->value;
    if (!plain) inForce.clear();  // a new law or group may replace any number
    kept.push_back(change);
  }
  changes = std::move(kept);
}

}  // namespace

void checkRows(const CoursePlan& plan) {
  const auto checkTime = [](double time, std::string_view what) {
    if (!(time >= 0 && time <= longestRun))
      throw InputError("", fmt::format("{} is {:.6g} h: it must be from 0 to {:.0f} h", what, time, longestRun));
  };
  for (const double time : plan.times) checkTime(time, "the time of a row");
  for (const Change& change : plan.changes) checkTime(change.time, "the time of the change of " + change.tag);
  checkTime(plan.duration, "the length of the run");
  if (const auto fall = std::ranges::adjacent_find(plan.times, std::greater()); fall != plan.times.end())
    throw InputError("", fmt::format("the times of the rows must rise, but {:.6g} h follows {:.6g} h", fall[1], *fall));
  if (!(plan.every >= 0) || (plan.every > 0 && plan.duration / plan.every > mostRows)) {
    throw InputError("",
                     fmt::format("the time between rows is {:.6g} h: it must be above 0, and give at most {:.0f} rows",
                                 plan.every, mostRows));
  }
  if (!(plan.tolerance >= 1e-10 && plan.tolerance <= 1e-2))
    throw InputError("", fmt::format("the tolerance is {:.3g}: it must be from 1e-10 to 0.01", plan.tolerance));
}

bool notAfter(double a, double b) {
  constexpr double rounding = 1e-12;
  return a <= b + rounding * std::abs(b);
}

std::size_t CoursePlan::rowCount() const {
  if (!times.empty()) return times.size();
  if (duration == 0) return 1;
  if (every == 0) return defaultIntervals + 1;
  const double whole = std::floor(duration / every);
  return static_cast<std::size_t>(whole) + (notAfter(duration, whole * every) ? 1 : 2);
}

double CoursePlan::timeOfRow(std::size_t row) const {
  if (!times.empty()) return times[row];
  const double step = every > 0 ? every : duration / defaultIntervals;
  return row + 1 == rowCount() ? duration : static_cast<double>(row) * step;
}

Timeline::Timeline(std::shared_ptr<const Flowsheet> flowsheet, const Registry& registry, const CoursePlan& plan)
    : flowsheet_(std::move(flowsheet)), registry_(registry) {
  if (!flowsheet_->solvable()) throw InputError(flowsheet_->messages());
  checkRows(plan);
  for (const Change& change : plan.changes) changes_.push_back(&change);
  std::ranges::stable_sort(changes_, {}, &Change::time);
  dropRepeats(changes_);

  const std::shared_ptr<const Flowsheet> first = flowsheet_;
  for (FormulaValues unused; next_ < changes_.size();) advance(unused);
  flowsheet_ = first;
  next_ = 0;
  const auto late = std::ranges::find_if(changes_, [&](const Change* c) { return !notAfter(c->time, plan.end()); });
  if (late == changes_.end()) return;
  messages_.push_back({Severity::notice, (*late)->tag,
                       fmt::format("the run ends before its change at {:.6g} h", (*late)->time), (*late)->place});
}

double Timeline::nextTime() const {
  return next_ < changes_.size() ? changes_[next_]->time : HUGE_VAL;
}

void Timeline::takeOver(const Change& change, FormulaValues& values) const {
  for (const Controller& controller : flowsheet_->controllers()) {
    if (controller.adjust != change.tag) continue;
    if (controller.gain)
      refuse(change, fmt::format("the controller \"{0}\" moves this; change {0}.value instead", controller.name));
    const double value = change.value.isText()
                             ? parseQuantity(change.value.text(), *flowsheet_->resolve(change.tag).dimension)
                             : change.value.number();
    if (value < controller.low || value > controller.high)
      refuse(change, fmt::format("{:.6g} is outside the range of the controller \"{}\"", value, controller.name));
    values[controller.name] = value;
  }
}

void Timeline::advance(FormulaValues& values) {
  const std::shared_ptr<const Flowsheet> before = flowsheet_;
  const std::size_t first = next_;
  Project project = before->project();
  for (const double time = nextTime(); notAfter(nextTime(), time); ++next_) {
    const Change& change = *changes_[next_];
    const auto [name, path] = splitTag(change.tag);
    if (name == "size_grid" || name == "solver") refuse(change, "the project's settings cannot change during a run");
    if (path.starts_with("initial.")) refuse(change, "this says only how a run starts; set it before the start");
    try {
      setParameter(project, registry_, change.tag, change.value);
    } catch (const InputError& error) {
      refuse(change, error.messages().front().text);
    }
  }
  const std::span<const Change* const> made = std::span(changes_).subspan(first, next_ - first);
  flowsheet_ = Flowsheet::check(std::move(project), registry_);
  for (Message message : flowsheet_->messages()) {
    const auto sameAs = [&](const Message& old) { return old.tag == message.tag && old.severity == message.severity; };
    if (std::ranges::any_of(before->messages(), sameAs) || std::ranges::any_of(messages_, sameAs)) continue;
    const auto cause = std::ranges::find(made, message.tag, &Change::tag);
    message.text = fmt::format("at {:.6g} h: {}", made.front()->time, message.text);
    message.place = (cause != made.end() ? *cause : made.front())->place;
    if (message.severity == Severity::error) throw InputError({message});
    messages_.push_back(std::move(message));
  }
  requireSameShape(*before, *flowsheet_, *made.front());
  for (const Change* change : made) takeOver(*change, values);
}

std::vector<double> jumpsOfFormulas(const Flowsheet& flowsheet, double end) {
  constexpr std::size_t samples = 20000;
  constexpr double suddenness = 5;
  const Formulas& formulas = flowsheet.formulas();
  std::vector<double> jumps;
  for (std::size_t f = 0; f < formulas.all().size(); ++f) {
    const Formula& formula = formulas.all()[f];
    if (formula.readsResults || std::ranges::none_of(formula.inputs, &Formula::Input::isTime)) continue;
    const std::vector<std::size_t> needed = formulas.closure({&f, 1});
    std::vector<double> values = formulas.startValues();
    const auto at = [&](double time) {
      for (const std::size_t i : needed) formulas.evaluate(i, values, {}, time);
      return values[f];
    };
    const auto timeOf = [end](std::size_t k) { return end * static_cast<double>(k) / samples; };
    std::vector<double> sampled;
    for (std::size_t k = 0; k <= samples; ++k) sampled.push_back(at(timeOf(k)));
    const auto rise = [&](std::size_t k) { return k < samples ? std::abs(sampled[k + 1] - sampled[k]) : HUGE_VAL; };
    for (std::size_t k = 0; k < samples; ++k) {
      if (!(rise(k) > suddenness * std::min(rise(k - 1), rise(k + 1)))) continue;
      double low = timeOf(k);
      double high = timeOf(k + 1);
      for (double middle = (low + high) / 2; middle > low && middle < high; middle = (low + high) / 2) {
        const double value = at(middle);
        (std::abs(value - sampled[k]) < std::abs(value - sampled[k + 1]) ? low : high) = middle;
      }
      if (std::abs(at(high) - at(low)) > rise(k) / 2) jumps.push_back(high);
    }
  }
  std::ranges::sort(jumps);
  return jumps;
}

}  // namespace gibbsflow
