#pragma once

#include "core/dynamics/course.hpp"
#include "core/studies/table_source.hpp"

namespace gibbsflow {

class TagSheet;
struct Study;

struct Schedule {
  std::vector<Change> changes;
  std::vector<Message> messages;  ///< what was assumed or left out
};

/// A table with a column of times and columns of parameters, whose values hold until their next. Throws InputError.
Schedule readSchedule(const TableSource& source, const Flowsheet& flowsheet);

/// In hours, one to each row; timestamps count from the earliest. Throws InputError unless every row has a time.
std::vector<double> timesOfRows(TagSheet& sheet);

/// A change for each filled cell of a parameter's column.
std::vector<Change> changesIn(TagSheet& sheet, std::span<const double> times);

/// Adds to the study's data files those that these changes name.
void addFilesOfChanges(std::span<const Change> changes, Study& study);

}  // namespace gibbsflow
