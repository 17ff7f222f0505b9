#pragma once

#include <cstdint>

#include "core/studies/case_runner.hpp"

namespace gibbsflow {

class Database;

using RunId = std::int64_t;

struct RunSummary {
  RunId id = 0;
  std::string name;
  StudyType type = StudyType::sweep;
  StudyStatus status = StudyStatus::unfinished;
  std::string started;  ///< UTC, as 2031-03-09T14:05:00Z
  std::string program;  ///< its version
  std::string projectPath;
  std::size_t plannedCases = 0;  ///< 0 for a search
  std::size_t finishedCases = 0;
  std::size_t solvedCases = 0;
};

/// All of a run but its cases.
struct Run : RunSummary {
  std::string fingerprint;
  std::string project;  ///< its text
  Value study;          ///< as written
  std::vector<ReportColumn> inputs;
  std::vector<ReportColumn> outputs;
  std::vector<SweepAxis> grid;
  Findings findings;
};

/// A copy of a file that a run read.
struct RunFile {
  std::string tag;  ///< of the parameter that names it; empty for the study's own data
  std::string name;
  std::string bytes;
};

/// Studies and their cases in an SQLite file, which several processes may write at once. One thread at a time may use
/// an object. Every function throws InputError if the file cannot be used.
class RunStore {
 public:
  enum class Access { read, write, create };

  /// An empty path makes a store on disk that goes with this object.
  RunStore(const std::filesystem::path& path, Access access);
  ~RunStore();

  /// The run of this same study, project, files and program version, which is added if there is none.
  RunId begin(const Study& study);
  /// Safe from the death of the process once it returns.
  void keep(RunId run, const Case& finished);
  void finish(RunId run, const Findings& findings);
  /// Makes a study keep its cases in this run, and recall those that are already there.
  void attach(RunId run, StudyOptions& options);

  std::vector<RunSummary> list() const;
  Run run(RunId id) const;
  std::vector<RunFile> files(RunId run) const;
  std::optional<Case> findCase(RunId run, std::size_t number) const;
  /// Those with numbers from `first` to `last`, in order, without holding them all.
  void forEachCase(RunId run, const std::function<void(const Case&)>& visit, std::size_t first = 1,
                   std::size_t last = INT64_MAX) const;

  /// Adds the other store's runs, and to runs that both have, its cases. Returns how many cases were new.
  std::size_t merge(const RunStore& other);

 private:
  std::unique_ptr<Database> database_;
};

}  // namespace gibbsflow
