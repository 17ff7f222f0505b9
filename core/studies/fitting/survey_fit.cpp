#include <fmt/core.h>

#include <algorithm>

#include "core/studies/fitting/fit_plans.hpp"
#include "core/studies/fitting/hold_back.hpp"
#include "core/studies/project_files.hpp"
#include "core/studies/search_findings.hpp"
#include "core/studies/table_source.hpp"

namespace gibbsflow {
namespace {

struct SurveyFit {
  std::vector<Adjustment> adjustments;
  Surveys surveys;
  std::vector<std::size_t> fitted;
  std::vector<std::size_t> heldBack;
  FitData data{.noun = "survey"};

  /// One case for each of these surveys at each point. The points of one survey follow each other, as they are near.
  std::vector<Response> evaluate(CaseRunner& runner, std::span<const std::size_t> chosen,
                                 const std::vector<Row>& points) const {
    const std::size_t count = points.size();
    const auto inputsOf = [&](std::size_t index) {
      Row inputs = points[index % count];
      std::ranges::copy(surveys.settings[chosen[index / count]], std::back_inserter(inputs));
      return inputs;
    };
    std::vector<Response> responses(count);
    runner.run(count * chosen.size(), inputsOf, [&](std::size_t index, const Case& each) {
      Response& response = responses[index % count];
      if (!response.exists()) return;
      const std::size_t survey = chosen[index / count];
      const std::vector<Measurement>& all = surveys.measurements;  // in the order of the surveys
      auto measured = std::ranges::lower_bound(all, survey, {}, &Measurement::survey);
      for (; measured != all.end() && measured->survey == survey; ++measured)
        appendResult(response, each, runner.study(), measured->result);
      response.warnings += each.warnings + '\n';
      if (!response.exists()) response.failure = fmt::format("{}: {}", surveys.labels[survey], response.failure);
    });
    return responses;
  }

  Findings run(CaseRunner& runner) const {
    Search search(adjustments, *runner.study().flowsheet,
                  [&](const std::vector<Row>& points) { return evaluate(runner, fitted, points); });
    return fitObservations(search, data, [&](const Row& point) { return evaluate(runner, heldBack, {point}).front(); });
  }

  /// A share is of the surveys at the end of the table.
  void divide(const StudyReader& in) {
    std::vector<Experiment> experiments;
    for (std::size_t i = 0; i < surveys.labels.size(); ++i)
      experiments.push_back({surveys.labels[i], surveys.lines[i]});
    HoldBack held = readHoldBack(in, experiments, data.noun);
    std::fill_n(held.named.rbegin(), held.shareOf(experiments.size()), true);
    for (std::size_t i = 0; i < experiments.size(); ++i) (held.named[i] ? heldBack : fitted).push_back(i);
    if (fitted.empty() || (held.share > 0 && heldBack.empty()))
      in.refuse(*in.root().find("hold_back"), "", "to hold back: no survey is left to fit");
    for (const Measurement& each : surveys.measurements)
      (held.named[each.survey] ? data.heldBack : data.fitted).push_back(observationOf(each, surveys));
    data.experiments = fitted.size();
    data.heldBackInWords = namedInWords(held.named, experiments, data.noun);
  }
};

}  // namespace

const FitData& planSurveyFit(StudyReader& in, const std::vector<Adjustment>& adjustments, const Deviations& deviations,
                             Study& study) {
  const auto fit = std::make_shared<SurveyFit>();
  fit->adjustments = adjustments;
  fit->surveys = readSurveys(tableSourceOf(in), in.flowsheet(), deviations);
  fit->divide(in);
  for (const Tag& tag : fit->surveys.parameters) {
    if (std::ranges::count(study.inputs, tag.text, &Tag::text) > 0) {
      in.refuse(in.root(), tag.text, "this is a column of the surveys, which set it, so it cannot also be adjusted");
    }
    study.inputs.push_back(tag);
  }
  study.outputs = fit->surveys.results;
  study.dataFiles = fit->surveys.files;
  addFilesNamedBy(fit->surveys.parameters, fit->surveys.settings, study);
  study.messages = fit->surveys.messages;
  study.carryOut = [fit](CaseRunner& runner) { return fit->run(runner); };
  return fit->data;
}

}  // namespace gibbsflow
