#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace gibbsflow {

class Project;
class RunStore;
struct Run;
struct Study;

/// Keeps what a run writes off the files that it reads, and off each other, by whatever link or spelling they are
/// named. Tell it the inputs, and then every output before any work is done:
///
///     FileGuard guard(project);
///     guard.reads(schedule, "the schedule");
///     guard.writesReport(report);
///     guard.writes(fields, "the fields");
class FileGuard {
 public:
  FileGuard() = default;
  /// Knows the project's own file, and every file that it names.
  explicit FileGuard(const Project& project);
  /// Knows its project, and the tables and size analyses that it read.
  explicit FileGuard(const Study& study);

  /// `role` is how a message calls the file: "the schedule".
  void reads(const std::filesystem::path& file, std::string role);
  void reads(const Project& project);
  void reads(const Study& study);
  /// The files that a stored run was made from.
  void reads(const Run& run, const RunStore& store);

  /// These throw InputError if the file is an input, another output or a database, or cannot be made.
  void writes(const std::filesystem::path& file, std::string role);
  /// Also checks that the name is that of a workbook or a CSV file.
  void writesReport(const std::filesystem::path& file);
  /// A project may be saved over a project.
  void writesProject(const std::filesystem::path& file);
  void writesStore(const std::filesystem::path& file);

 private:
  enum class Kind { data, project, store };
  struct Known {
    std::filesystem::path file;
    std::string role;
    Kind kind = Kind::data;
    bool written = false;
  };

  void claim(Known output);

  std::vector<Known> known_;
};

}  // namespace gibbsflow
