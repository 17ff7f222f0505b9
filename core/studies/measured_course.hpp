#pragma once

#include "core/dynamics/course.hpp"
#include "core/studies/fitting/fitter.hpp"

namespace gibbsflow {

class StudyReader;

/// Where a run starts: a study's key "from".
struct CourseStart {
  StartFrom from = StartFrom::whicheverIsGiven;
  bool atFirstRow = false;  ///< at the steady state with the values of a course's first row
};

/// Whether any vessel has the group `initial`.
bool hasCharge(const Flowsheet& flowsheet);
CourseStart readCourseStart(const StudyReader& in);

/// One experiment in time: what was set, and what was measured.
struct MeasuredCourse {
  std::string name;
  std::vector<Change> settings;  ///< made before the start
  std::vector<Change> changes;
  std::vector<Observation> observations;  ///< in the order of their times
  std::vector<std::filesystem::path> files;
  std::vector<Message> messages;
};

/// Throws InputError.
MeasuredCourse readMeasuredCourse(std::string name, const TableSource& source, const Flowsheet& flowsheet,
                                  const Deviations& stated, CourseStart start);

/// Throws InputError, at the setting's place in its table.
Project withSettings(Project project, const Registry& registry, std::span<const Change> settings);

}  // namespace gibbsflow
