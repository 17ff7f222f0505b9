#pragma once

#include "core/model/sizes/measured_curve.hpp"
#include "core/studies/study.hpp"

namespace gibbsflow {

class TagSheet;
struct TableSource;

/// The standard deviation of a measurement.
struct Deviation {
  double value = 0;
  bool relative = false;

  /// "1.5 um", or "2 %" of the measured value unless the tag is itself a share. Throws QuantityError.
  static Deviation parse(std::string_view text, const Tag& tag);
};

inline constexpr double usualPassingDeviation = 1;  ///< in percentage points

/// A sizer's hundred points are far from independent, so only those nearest to these percentiles count.
std::vector<MeasuredCurve::Point> pointsToFit(const std::vector<MeasuredCurve::Point>& curve);

struct Measurement {
  std::size_t survey = 0;
  std::size_t result = 0;
  double value = 0;
  double deviation = 1;  ///< with the survey's weight in it
  bool deviationStated = false;
  std::string series;  ///< its tag, or "STREAM.psd" for a point of a size distribution
};

/// What was set and what was measured, each time that the plant was surveyed.
struct Surveys {
  std::vector<Tag> parameters;
  std::vector<Tag> results;
  std::vector<std::string> labels;
  std::vector<Row> settings;  ///< by survey and parameter
  std::vector<Measurement> measurements;
  std::vector<std::filesystem::path> files;
  std::vector<Message> messages;
  std::vector<std::size_t> rows;  ///< of each survey, in the sheet that was read
  std::vector<int> lines;         ///< and in its file
};

using Deviations = std::vector<std::pair<std::string, Deviation>>;

/// `stated` holds deviations by tag, for measurements that the file gives none. Throws InputError.
Surveys readSurveys(const std::filesystem::path& path, const Flowsheet& flowsheet, const Deviations& stated);
Surveys readSurveys(const TableSource& source, const Flowsheet& flowsheet, const Deviations& stated);
/// The same from the sheet of a course, whose settings are left to the caller.
Surveys readMeasurements(TagSheet& sheet, const TableSource& source, const Flowsheet& flowsheet,
                         const Deviations& stated);

}  // namespace gibbsflow
