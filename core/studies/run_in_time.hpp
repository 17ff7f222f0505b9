#pragma once

#include "core/studies/case_runner.hpp"
#include "core/studies/measured_course.hpp"

// A run in time is a study of the type "simulate". Its cases are its rows, and their one input is the time.
namespace gibbsflow {

struct RunInTime {
  CoursePlan plan;          ///< with the changes of its course, its schedule and its own steps, in that order
  MeasuredCourse measured;  ///< to be laid over the trends; it may be empty
};

/// Of a number of hours, a quantity such as "60 d", or a duration such as "6:30". Throws QuantityError.
double hoursIn(const Value& written);

/// The study's flowsheet as its run starts. Throws InputError.
std::shared_ptr<const Flowsheet> startOfRun(const Study& study, const Registry& registry);

/// Runs it from `start` on this thread, as `simulate` does, and gives each row as a case too.
CourseOutcome runInTime(const Study& study, const std::shared_ptr<const Flowsheet>& start, const Registry& registry,
                        CourseOptions options, const std::function<void(const Case&)>& give);

/// Its `number` counts from 1.
Case rowOfRun(const Study& study, std::size_t number, double time, const Solution& now);
Findings findingsOfRun(const Study& study, const CourseOutcome& outcome);

}  // namespace gibbsflow
