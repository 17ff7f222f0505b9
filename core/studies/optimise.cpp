#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/messages/suggest.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/studies/search_findings.hpp"
#include "core/studies/settings.hpp"
#include "core/studies/study_reader.hpp"

namespace gibbsflow {
namespace {

struct Limit {
  std::size_t output = 0;
  bool atMost = true;
  double value = 0;
};

/// The study's first output is the objective.
struct Optimisation {
  std::vector<Adjustment> adjustments;
  bool maximise = true;
  std::vector<Limit> limits;
};

/// A plant that does not swing at all has no period, and meets any lower limit on it. A long one stands in.
Row standInsFor(const Optimisation& plan, const Study& study) {
  constexpr double longer = 10;
  Row standIns(study.outputs.size());
  for (const Limit& limit : plan.limits) {
    const auto needsValue = [&](const Limit& other) { return other.output == limit.output && other.atMost; };
    if (limit.output == 0 || study.outputs[limit.output].text != "solver.stability.period" ||
        std::ranges::any_of(plan.limits, needsValue))
      continue;
    Value& standIn = standIns[limit.output];
    standIn = std::max(standIn.isNumber() ? standIn.number() : 1, longer * limit.value);
  }
  return standIns;
}

class Optimiser {
 public:
  Optimiser(const Optimisation& plan, CaseRunner& runner)
      : plan_(plan),
        study_(runner.study()),
        standIns_(standInsFor(plan, study_)),
        search_(searchCases(plan.adjustments, runner, standIns_)) {}

  Findings run() {
    search_.at(search_.start());
    search_.exploreThoroughly();
    if (!search_.hasResponse()) return nothingSolves(search_);
    for (const Limit& limit : plan_.limits) {
      const double size = limit.value != 0 ? std::abs(limit.value) : typicalSize(search_, limit.output);
      criteria_.push_back({limit.output, limit.value, limit.atMost ? size : -size});
    }
    const Criterion objective{0, 0, (plan_.maximise ? -1 : 1) * typicalSize(search_, 0)};
    Point best = minimiseWithin(search_, objective, criteria_);
    if (meetsLimits(best)) return optimum(best);

    // The extremes of the limited results may show a narrow region that the first points missed.
    std::string reaches;
    for (const Limit& limit : plan_.limits) {
      const Reach reach = findReach(search_, limit.output);
      reaches += fmt::format("\n{}: within the bounds, {}.", describe(limit),
                             valueOf(limit, reach.highest).isNull()
                                 ? "the plant does not swing at " + search_.describe(reach.highest)
                                 : describeReach(search_, reach, limit.output, tagOf(limit)));
    }
    best = minimiseWithin(search_, objective, criteria_);
    if (meetsLimits(best)) return optimum(best);
    return {.status = StudyStatus::notReached,
            .verdict = fmt::format("The limits are out of reach: no point was found that meets them all.{}\n"
                                   "The nearest is at {}.",
                                   reaches, search_.describe(best)),
            .tables = {limitTable(best)}};
  }

 private:
  const Tag& tagOf(const Limit& limit) const { return study_.outputs[limit.output]; }

  Value valueOf(const Limit& limit, const Point& point) {
    const Value value = search_.at(point).values[limit.output];
    return value == standIns_[limit.output] ? Value() : value;
  }

  std::string describe(const Limit& limit) const {
    return fmt::format("{} {} {}", tagOf(limit).text,
                       limit.atMost ? "<=" : ">=", formatQuantity(limit.value, *tagOf(limit).dimension));
  }

  /// Two limits that leave no room between them can be met only to within the noise.
  double allowance() const { return 100 * search_.noise(); }
  bool meetsLimits(const Point& point) { return violation(search_.at(point).values, criteria_) <= allowance(); }

  std::string stateOf(std::size_t limit, const Point& point) {
    const double excess = criteria_[limit].of(search_.at(point).values);
    if (excess > allowance()) return "not met";
    return excess > -std::max(1e-4, allowance()) ? "binds" : "has room";
  }

  ReportTable limitTable(const Point& point) {
    ReportTable table{"Limits", {{"Result"}, {"Unit"}, {"Rule"}, {"Limit"}, {"Value"}, {"State"}}};
    const std::vector<double>& results = search_.at(point).values;
    const Tag& objective = study_.outputs[0];
    table.rows.push_back(
        {objective.text, symbolOf(objective), plan_.maximise ? "maximise" : "minimise", {}, results[0], {}});
    for (std::size_t i = 0; i < plan_.limits.size(); ++i) {
      const Limit& limit = plan_.limits[i];
      table.rows.push_back({tagOf(limit).text, symbolOf(tagOf(limit)), limit.atMost ? "at most" : "at least",
                            limit.value, valueOf(limit, point), stateOf(i, point)});
    }
    return table;
  }

  Findings optimum(const Point& point) {
    std::vector<std::string> binding;
    for (std::size_t i = 0; i < plan_.limits.size(); ++i) {
      if (stateOf(i, point) == "binds") binding.push_back(describe(plan_.limits[i]));
    }
    for (std::size_t j = 0; j < point.size(); ++j) {
      const std::string bound = boundAt(point[j]);
      if (!bound.empty()) binding.push_back(fmt::format("the {} of {}", bound, study_.inputs[j].text));
    }
    const Tag& objective = study_.outputs[0];
    Findings findings = findingsAt(search_, point);
    findings.verdict =
        fmt::format("The {} {} is {}, with {}.\n{}.", plan_.maximise ? "highest" : "lowest", objective.text,
                    formatQuantity(search_.at(point).values[0], *objective.dimension), search_.describe(point),
                    binding.empty() ? "No limit or bound binds" : "What binds: " + listInWords(binding));
    if (bordersOnFailure(point)) {
      findings.warnings.emplace_back("this optimum lies next to values at which the flowsheet gives no results");
    }
    findings.tables.push_back(limitTable(point));
    return findings;
  }

  bool bordersOnFailure(const Point& point) const {
    const auto close = [](double a, double b) { return std::abs(a - b) < 0.01; };
    return std::ranges::any_of(search_.known(), [&](const auto& entry) {
      return !entry.second.exists() && std::ranges::equal(entry.first, point, close);
    });
  }

  const Optimisation& plan_;
  const Study& study_;
  Row standIns_;
  Search search_;
  std::vector<Criterion> criteria_;
};

void readLimit(StudyReader& in, const Value& item, Study& study, Optimisation& plan) {
  in.allowKeys(item, {"tag", "at_most", "at_least"});
  const Tag tag = in.numericTag(item);
  const Value* atMost = item.find("at_most");
  const Value* atLeast = item.find("at_least");
  if (atMost == nullptr && atLeast == nullptr) in.refuse(item, tag.text, "a limit needs \"at_most\" or \"at_least\"");
  const std::size_t output = std::ranges::find(study.outputs, tag.text, &Tag::text) - study.outputs.begin();
  if (output == study.outputs.size()) study.outputs.push_back(tag);
  if (atLeast != nullptr) plan.limits.push_back({output, false, in.quantity(*atLeast, tag)});
  if (atMost != nullptr) plan.limits.push_back({output, true, in.quantity(*atMost, tag)});
}

}  // namespace

void readOptimise(StudyReader& in, Study& study) {
  in.allowStudyKeys({"adjust", "maximise", "minimise", "subject_to"});
  in.requested();
  Optimisation plan{in.adjustments(), in.root().find("maximise") != nullptr};
  study.inputs = tagsOf(plan.adjustments);
  in.attempt([&] {
    if (plan.maximise == (in.root().find("minimise") != nullptr)) {
      in.refuse(in.root(), "", "name one result, either to maximise or to minimise");
    }
    study.outputs.push_back(in.numericTag(in.required(in.root(), plan.maximise ? "maximise" : "minimise")));
  });
  in.each("subject_to", "", [&](const Value& item) { readLimit(in, item, study, plan); });
  study.carryOut = [plan](CaseRunner& runner) { return Optimiser(plan, runner).run(); };
}

}  // namespace gibbsflow
