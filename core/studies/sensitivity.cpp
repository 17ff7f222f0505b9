#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/model/parameters/quantity.hpp"
#include "core/studies/search_findings.hpp"
#include "core/studies/settings.hpp"
#include "core/studies/study_reader.hpp"

namespace gibbsflow {
namespace {

constexpr double usualStep = 0.05;
constexpr double temperatureStep = 1;  // K; a share of a Celsius temperature means nothing
constexpr std::size_t mostBars = 15;

/// The two values that a parameter takes in turn, while the others keep the project's.
std::optional<Adjustment> around(const Tag& tag, double step) {
  const std::optional<double> value = presentValue(tag);
  if (!value) return std::nullopt;
  const Range range = rangeOf(tag);
  double change = tag.dimension == &dim::temperature ? temperatureStep : step * std::abs(*value);
  if (range.whole) change = std::ceil(change);
  const auto moved = [&](double to) { return range.contains(to) ? roundToDigits(to, 14) : *value; };
  const Adjustment probe{tag, moved(*value - change), moved(*value + change)};
  return probe.low < probe.high ? std::optional(probe) : std::nullopt;
}

/// Variables, the numbers that the user wrote, and the factors of mechanisms that are on. A preset stands for the
/// units that inherit from it.
std::vector<Tag> usualParameters(const Flowsheet& flowsheet) {
  const Project& project = flowsheet.project();
  std::vector<Tag> tags;
  for (const Member& variable : project.entries(Section::variables)) tags.push_back(flowsheet.resolve(variable.key));
  for (const Section section : {Section::presets, Section::units, Section::controllers}) {
    for (const Member& entry : project.entries(section)) {
      const bool inherits = entry.value.find("preset") != nullptr;
      for (const Field& field : flowsheet.fields(entry.key)) {
        const bool tunable = field.origin == Field::Origin::own || (field.path.ends_with(".factor") && !inherits);
        if (field.kind == Field::Kind::number && field.active && tunable) {
          tags.push_back(flowsheet.resolve(entry.key + "." + field.path));
        }
      }
    }
  }
  std::erase_if(tags, [&](const Tag& tag) { return whyNotSettable(tag, flowsheet).has_value(); });
  return tags;
}

struct Effect {
  const Adjustment* probe = nullptr;
  std::optional<double> atLow;  ///< the change of the result
  std::optional<double> atHigh;

  double size() const { return std::max(std::abs(atLow.value_or(0)), std::abs(atHigh.value_or(0))); }
};

/// (Δy / y) / (Δx / x) between the two values.
std::optional<double> elasticity(const Effect& effect, std::optional<double> value, double base) {
  if (!value || !effect.atLow || !effect.atHigh || effect.probe->tag.dimension == &dim::temperature) return {};
  return (*effect.atHigh - *effect.atLow) / (effect.probe->high - effect.probe->low) * *value / base;
}

ReportTable rankingTable(const std::vector<Effect>& effects, const Study& study, double base) {
  const Tag& result = study.outputs[0];
  ReportTable table{"Sensitivity",
                    {{"Parameter"},
                     {"Unit"},
                     {"Low"},
                     {"High"},
                     {"Change at low", symbolOf(result)},
                     {"Change at high", symbolOf(result)},
                     {"Elasticity"}}};
  for (const Effect& effect : effects) {
    const Adjustment& probe = *effect.probe;
    table.rows.push_back({probe.tag.text, symbolOf(probe.tag), probe.low, probe.high, cellOf(effect.atLow),
                          cellOf(effect.atHigh), cellOf(elasticity(effect, presentValue(probe.tag), base))});
  }
  const std::size_t bars = std::min(effects.size(), mostBars);
  table.charts.push_back({.kind = ReportChart::Kind::bars,
                          .title = "What moves " + result.text,
                          .series = {{4, 0, bars, "lowered"}, {5, 0, bars, "raised"}},
                          .valueTitle = ReportColumn{"Change of " + result.text, symbolOf(result)}.heading()});
  return table;
}

Findings runSensitivity(const std::vector<Adjustment>& probes, CaseRunner& runner) {
  const Study& study = runner.study();
  const Tag& result = study.outputs[0];
  Response base;
  runner.run(
      1, [&](std::size_t) { return Row(probes.size()); },
      [&](std::size_t, const Case& each) { appendResult(base, each, study, 0); });
  if (!base.exists()) {
    return {.status = StudyStatus::notReached, .verdict = "The project as it stands gives no result: " + base.failure};
  }

  Findings findings{.status = StudyStatus::done};
  const double noise = 10 * toleranceFor(study) * std::abs(base.values[0]);
  std::vector<Effect> effects(probes.size());
  const auto inputsOf = [&](std::size_t index) {
    Row inputs(probes.size());
    inputs[index / 2] = index % 2 == 0 ? probes[index / 2].low : probes[index / 2].high;
    return inputs;
  };
  runner.run(2 * probes.size(), inputsOf, [&](std::size_t index, const Case& each) {
    Effect& effect = effects[index / 2];
    effect.probe = &probes[index / 2];
    Response response;
    appendResult(response, each, study, 0);
    if (response.exists()) {
      const double change = response.values[0] - base.values[0];
      (index % 2 == 0 ? effect.atLow : effect.atHigh) = std::abs(change) > noise ? change : 0;
    } else {
      findings.warnings.push_back(fmt::format("no result with {} = {}: {}", effect.probe->tag.text,
                                              cellText(each.inputs[index / 2]), response.failure));
    }
  });
  std::ranges::stable_sort(effects, std::greater{}, &Effect::size);
  findings.tables.push_back(rankingTable(effects, study, base.values[0]));
  findings.verdict = fmt::format(
      "{} is {}, and {}.", result.text, formatQuantity(base.values[0], *result.dimension),
      effects[0].size() > 0 ? effects[0].probe->tag.text + " moves it most" : "none of these parameters moves it");
  return findings;
}

double readStep(const StudyReader& in) {
  const Value* written = in.root().find("step");
  if (written == nullptr) return usualStep;
  const double step = in.quantity(*written, {.text = "step", .dimension = &dim::fraction});
  if (!(step > 0 && step < 1)) {
    in.refuse(*written, "step", fmt::format("{} is not allowed: it is a share above 0 and below 1, such as 5 %", step));
  }
  return step;
}

Adjustment readProbe(StudyReader& in, const Value& item, double step) {
  if (item.find("low") != nullptr || item.find("high") != nullptr) return in.adjustment(item);
  in.allowKeys(item, {"tag", "low", "high"});
  const std::optional<Adjustment> probe = around(in.settableTag(item), step);
  if (!probe) in.refuse(item, tagOfItem(item), "this is 0, unset or a formula, so it needs a low and a high value");
  return *probe;
}

}  // namespace

void readSensitivity(StudyReader& in, Study& study) {
  in.allowStudyKeys({"of", "parameters", "step"});
  in.requested();
  in.attempt([&] { study.outputs.push_back(in.numericTag(in.required(in.root(), "of"))); });
  const double step = readStep(in);
  std::vector<Adjustment> probes;
  in.each("parameters", "", [&](const Value& item) { probes.push_back(readProbe(in, item, step)); });
  if (probes.empty()) {
    for (const Tag& tag : usualParameters(in.flowsheet())) {
      if (const auto probe = around(tag, step)) probes.push_back(*probe);
    }
  }
  if (probes.empty()) in.refuse(in.root(), "", "the project has no number to vary");
  study.inputs = tagsOf(probes);
  study.caseCount = 1 + 2 * probes.size();
  study.carryOut = [probes](CaseRunner& runner) { return runSensitivity(probes, runner); };
}

}  // namespace gibbsflow
