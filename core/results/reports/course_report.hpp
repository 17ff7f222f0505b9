#pragma once

#include <fstream>

#include "core/base/system.hpp"
#include "core/dynamics/course.hpp"
#include "core/results/reports/report.hpp"

namespace gibbsflow {

/// The rows of a run in time, kept on disk until its report is written.
class CourseRecord {
 public:
  explicit CourseRecord(std::span<const Tag> tags);

  /// The time, and then a cell to each tag.
  void add(const Row& row);
  /// The trends with a chart to each tag, and the changes. It reads this record when it is written.
  Report report(const Flowsheet& flowsheet, const CoursePlan& plan, const CourseOutcome& outcome);

 private:
  std::vector<ReportColumn> columns_;
  os::ScratchFile file_;
  std::ofstream rows_;
};

}  // namespace gibbsflow
