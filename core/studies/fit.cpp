#include <algorithm>

#include "core/model/parameters/quantity.hpp"
#include "core/model/project/json.hpp"
#include "core/studies/fitting/fit_plans.hpp"
#include "core/studies/search_findings.hpp"

namespace gibbsflow {
namespace {

Deviations::value_type readDeviation(StudyReader& in, const Value& item) {
  in.allowKeys(item, {"tag", "value"});
  const std::string series = tagOfItem(item);
  const Tag tag =
      series.ends_with(".psd") ? in.anyTag(std::string(splitTag(series).name) + ".passing_45") : in.numericTag(item);
  const Value& value = in.required(item, "value");
  try {
    return {series, Deviation::parse(value.isText() ? value.text() : inlineJson(value), tag)};
  } catch (const QuantityError& error) {
    in.refuse(value, series, error.what());
  }
}

}  // namespace

void readFit(StudyReader& in, Study& study) {
  in.allowStudyKeys({"adjust", "data", "courses", "from", "sheet", "columns", "sd", "hold_back"});
  in.requested();
  const std::vector<Adjustment> adjustments = in.adjustments();
  Deviations deviations;
  in.each("sd", "", [&](const Value& item) { deviations.push_back(readDeviation(in, item)); });
  const bool inTime = in.root().find("courses") != nullptr;
  if (inTime == (in.root().find("data") != nullptr))
    in.refuse(in.root(), "", R"(a fit takes either surveys ("data") or courses in time ("courses"))");
  if (const Value* from = in.root().find("from"); from != nullptr && !inTime)
    in.refuse(*from, "", "\"from\" says where courses start, and surveys are of steady states");

  study.inputs = tagsOf(adjustments);
  const FitData& data = (inTime ? planCourseFit : planSurveyFit)(in, adjustments, deviations, study);
  in.each("sd", "", [&](const Value& item) {
    const auto measures = [series = tagOfItem(item)](const Observation& each) { return each.series == series; };
    if (std::ranges::any_of(data.fitted, measures) || std::ranges::any_of(data.heldBack, measures)) return;
    in.refuse(item, tagOfItem(item), "this has a standard deviation, but the " + data.noun + "s do not measure it");
  });
}

}  // namespace gibbsflow
