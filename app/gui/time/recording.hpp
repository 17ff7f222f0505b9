#pragma once

#include <atomic>
#include <mutex>

#include "core/studies/run_in_time.hpp"

namespace gibbsflow::gui {

/// The whole circuit at one row of a run.
struct Frame {
  double time = 0;
  std::shared_ptr<const Solution> state;
};

/// What the window keeps of a run in time: enough of its rows, whole, to show any tag at any of them without running
/// again. One thread records while others look.
class Recording {
 public:
  /// Runs the study as `runStudy` would. Throws InputError.
  Findings record(const Study& study, const Registry& registry, const StudyOptions& options);

  /// So far. Of a run with very many rows, these are an even choice.
  std::vector<Frame> frames() const;
  double reached() const { return reached_; }

 private:
  mutable std::mutex mutex_;
  std::vector<Frame> frames_;
  std::atomic<double> reached_ = 0;
};

}  // namespace gibbsflow::gui
