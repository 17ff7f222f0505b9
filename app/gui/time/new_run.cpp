#include "app/gui/time/new_run.hpp"

#include <algorithm>
#include <cmath>

#include "app/gui/studies/new_study.hpp"
#include "app/gui/studies/study_values.hpp"
#include "app/gui/time/time_scale.hpp"
#include "core/dynamics/stability.hpp"
#include "core/studies/measured_course.hpp"

namespace gibbsflow::gui {
namespace {

/// A day where nothing tells how slow the circuit is, as for a batch.
double usualLength(const Document& document) {
  constexpr double day = 24;
  constexpr double swings = 10;
  if (document.solution() == nullptr) return day;
  Solution solution = *document.solution();
  if (!solution.stability) checkStability(solution, StabilityCheck::quick);
  const Stability stability = solution.stability.value_or(Stability());
  const double rate = std::abs(stability.rate.value_or(0));
  const double needed = settlingTime(solution).value_or(stability.period ? swings * *stability.period
                                                        : rate > 0       ? swings / rate
                                                                         : day);
  const double unit = needed > 4 * day ? day : 1;
  const double step = roundedUpToStep(needed / unit / 6);
  return rate > 0 ? std::ceil(needed / unit / step) * step * unit : day;
}

Value usualTrends(const Document& document) {
  const std::vector<PlacedUnit>& units = document.flowsheet()->units();
  const auto vessel = std::ranges::find_if(
      units, [](const PlacedUnit& unit) { return unit.type != nullptr && unit.type->hasContents; });
  if (const std::string product = productOf(document); !product.empty())
    return Value::list({product + ".d50", product + ".solids", product + ".passing_45"});
  if (vessel == units.end()) return Value::list({""});
  return Value::list({vessel->name + ".d50", vessel->name + ".a_c", vessel->name + ".solids_concentration"});
}

}  // namespace

Value newRunInTime(const Document& document) {
  const TimeScale scale(usualLength(document));
  Value run = Value::object({{"type", nameOf(StudyType::simulate)}, {"for", scale.written(scale.end())}});
  const Value step = newStep(document, run, scale.written(scale.end() / 20));
  if (!hasCharge(*document.flowsheet()) && !tagOfItem(step).empty()) append(run, "at", step);
  run["get"] = usualTrends(document);
  return run;
}

Value newStep(const Document& document, const Value& run, Value time) {
  const Flowsheet& flowsheet = *document.flowsheet();
  const std::vector<Value>& steps = at(run, "at").items();
  const std::string tag = steps.empty() ? freeParameterOf(flowsheet) : tagOfItem(steps.back());
  Value step = Value::object({{"time", std::move(time)}, {"tag", tag}});
  if (const auto bounds = usualBounds(flowsheet, tag)) {
    // Up, and then back again.
    const bool raised = !steps.empty() && at(steps.back(), "value") == Value(bounds->second);
    step["value"] = raised ? flowsheet.resolve(tag).constant : Value(bounds->second);
  }
  return step;
}

}  // namespace gibbsflow::gui
