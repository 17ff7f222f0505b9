#pragma once

#include <span>

#include "core/base/report_table.hpp"
#include "core/model/flowsheet/flowsheet.hpp"

namespace gibbsflow {

class CaseRunner;
struct RunInTime;

enum class StudyType { sweep, tune, fit, optimise, sensitivity, table, simulate };
enum class StudyStatus { unfinished, cancelled, notReached, done };

std::string_view nameOf(StudyType type);
std::string_view nameOf(StudyStatus status);
std::optional<StudyType> findStudyType(std::string_view name);

/// A value that a study chose for a parameter, in the tag's default unit.
struct Setting {
  std::string tag;
  double value = 0;
};

/// What a study found, beyond its cases.
struct Findings {
  StudyStatus status = StudyStatus::unfinished;
  std::string verdict;            ///< in a sentence or a few lines
  std::vector<Setting> settings;  ///< of tune, fit and optimise, if they are done
  std::vector<std::string> warnings;
  std::vector<ReportTable> tables;
};

/// The values that a sweep gives one parameter.
struct SweepAxis {
  double from = 0;
  double to = 0;
  std::size_t count = 1;
  bool logarithmic = false;

  double at(std::size_t index) const;
};

std::string sweepVerdict(std::size_t solved, std::size_t cases);

/// A study after checking. Every type is a series of cases, each of which sets the inputs and reads the outputs.
struct Study {
  std::string name;
  StudyType type = StudyType::sweep;
  Value written;  ///< as it stands under the project's key "studies"
  std::shared_ptr<const Flowsheet> flowsheet;

  std::vector<Tag> inputs;
  std::vector<Tag> outputs;
  std::vector<SweepAxis> grid;                   ///< of a sweep without a table; the last axis changes fastest
  std::size_t caseCount = 0;                     ///< 0 where a search decides it
  std::vector<std::filesystem::path> dataFiles;  ///< the tables and size analyses that it read
  std::vector<Message> messages;                 ///< warnings about those

  std::function<Findings(CaseRunner&)> carryOut;
  std::shared_ptr<const RunInTime> inTime;  ///< of the type simulate
};

/// Checks a study against a flowsheet and reads its data files. Throws InputError with every fault.
Study readStudy(std::string name, Value written, std::shared_ptr<const Flowsheet> flowsheet);

/// The project's studies as written, in the user's order.
const std::vector<Member>& savedStudies(const Project& project);

/// Throws InputError, with a suggestion, if the project has no study of this name.
const Value& savedStudy(const Project& project, std::string_view name);

/// Every fault in the project's studies. They do not keep the flowsheet from solving.
std::vector<Message> checkStudies(const std::shared_ptr<const Flowsheet>& flowsheet);

/// How a study lists a tag so that renaming finds it: as text if it has a dot, and otherwise as {"tag": name}.
Value listedTag(const std::string& tag);
/// The tag of an item in either form.
std::string tagOfItem(const Value& item);

}  // namespace gibbsflow
