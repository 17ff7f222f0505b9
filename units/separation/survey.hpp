#pragma once

#include "units/separation/partition.hpp"

namespace gibbsflow {

/// The partition that best turns a measured feed into a measured overflow and underflow.
Partition readSurveyedPartition(Parameters& in);

inline constexpr Model<Partition> surveyedCurve{"survey", "Fitted to a measured feed, overflow and underflow",
                                                readSurveyedPartition};

std::vector<Result> withSurveyResults(std::vector<Result> results);
/// Does nothing for a partition that was not fitted.
void reportSurvey(const Partition& partition, UnitReport& report);

}  // namespace gibbsflow
