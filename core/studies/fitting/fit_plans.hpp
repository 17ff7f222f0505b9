#pragma once

#include "core/studies/fitting/fitter.hpp"
#include "core/studies/study_reader.hpp"

// Each reads a fit's tables and completes the study, whose inputs so far are the adjusted tags. What it returns lives
// as long as the study.
namespace gibbsflow {

const FitData& planSurveyFit(StudyReader& in, const std::vector<Adjustment>& adjustments, const Deviations& deviations,
                             Study& study);
const FitData& planCourseFit(StudyReader& in, const std::vector<Adjustment>& adjustments, const Deviations& deviations,
                             Study& study);

}  // namespace gibbsflow
