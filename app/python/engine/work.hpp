#pragma once

#include "app/python/engine/job.hpp"

// Everything that may take long. An empty path stands for none.
namespace gibbsflow::python {

using Path = std::filesystem::path;

Work checking(Project project);

/// `edited` are tags whose change should be warned of if it has no effect.
Work solving(Project project, std::shared_ptr<const Solution> start, std::vector<std::string> edited,
             bool withStability);
Work findingOtherStates(std::shared_ptr<const Solution> solution);
Work checkingStability(std::shared_ptr<const Solution> solution);
Work estimatingGridError(std::shared_ptr<const Solution> solution, std::vector<std::string> tags);
Work reporting(std::shared_ptr<const Solution> solution, Path report);

struct StudyRequest {
  std::string name;
  Value written;  ///< null for the saved study of that name
  std::vector<std::string> edited;
  unsigned jobs = 0;
  Path store;
  Path report;
  std::string mark;  ///< a run with one is the same as no other, and so is never resumed
};

Work studying(Project project, StudyRequest request);
Work stirring(Value options, Path checkpoint);

/// Of the file, or without one of the text.
Work readingSizes(Path file, std::string text, SizeOptions options);

Work listingRuns(Path store);
Work readingRun(Path store, RunId id);
Work exportingRun(Path store, RunId id, Path report);
Work reopeningRun(Path store, RunId id, std::optional<std::size_t> caseNumber, Path spareFolder);

}  // namespace gibbsflow::python
