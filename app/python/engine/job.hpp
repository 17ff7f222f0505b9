#pragma once

#include <atomic>
#include <functional>
#include <future>
#include <gibbsflow/gibbsflow.hpp>
#include <mutex>
#include <thread>

namespace gibbsflow::python {

struct Progress {
  std::atomic<double> done = 0;
  std::atomic<double> total = 0;  ///< 0 where it is not known
};

/// What a job gives: plain data, and whichever objects it made.
struct Outcome {
  Value value;
  std::vector<std::shared_ptr<Solution>> solutions;
  std::shared_ptr<Flowsheet> flowsheet;
  std::optional<Project> project;
  std::shared_ptr<VesselSimulation> vessel;
};

/// Owns all that it works on, and no Python object, so that nothing that Python deletes can matter to it.
using Work = std::function<Outcome(const std::stop_token&, Progress&)>;

/// Work on a thread of its own, which leaves the interpreter's thread free to show progress and to hear Ctrl+C.
class Job {
 public:
  explicit Job(Work work);
  /// Asks the work to stop, and does not wait: the work may need the interpreter's lock, which the caller holds.
  ~Job();
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  /// Whether it has ended.
  bool wait(double seconds);
  void stop() { stop_.request_stop(); }
  const Progress& progress() const { return *progress_; }
  /// Once it has ended. Throws what the work threw.
  const Outcome& outcome() const { return outcome_.get(); }

 private:
  std::stop_source stop_;
  std::shared_ptr<Progress> progress_ = std::make_shared<Progress>();
  std::shared_future<Outcome> outcome_;
  std::once_flag joined_;
  std::thread thread_;
};

/// Spares quick work the cost of a thread. Gives nothing if it takes over a twentieth of a second or so, which leaves
/// it to be done again as a Job. For one thread only.
std::optional<Outcome> runBriefly(const Work& work);

/// Within runBriefly, gives up by throwing Stopped.
void requireThreadOfOwn();

}  // namespace gibbsflow::python
