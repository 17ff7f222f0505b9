#pragma once

#include "units/stirred_vessel/paper/cases.hpp"

namespace gibbsflow {

/// Where the runs of the paper are kept, so that the work can stop and go on. All may throw InputError.
class PaperFolder {
 public:
  /// Makes the folder if need be.
  explicit PaperFolder(std::filesystem::path path);

  std::filesystem::path checkpointOf(const PaperRun& run) const;
  /// Fills in the run's results, if it was finished with the same settings.
  void load(PaperRun& run) const;
  /// Keeps its results in the place of its checkpoint.
  void save(const PaperRun& run) const;
  /// Writes the page, its plot, and the finest flow at each Reynolds number. Gives the page's path. The essential
  /// runs must have finished.
  std::filesystem::path publish(const PaperSettings& settings, std::span<const PaperRun> runs) const;

 private:
  std::filesystem::path fileOf(const PaperRun& run, std::string_view ending) const;

  std::filesystem::path path_;
};

}  // namespace gibbsflow
