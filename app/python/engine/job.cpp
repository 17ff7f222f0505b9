#include "app/python/engine/job.hpp"

#include <chrono>
#include <utility>

namespace gibbsflow::python {
namespace {

/// Asks for a stop between one and two grace periods after each `renewed`, with one sleeping thread to a period.
class Alarm {
 public:
  std::stop_token renewed() {
    constexpr std::chrono::milliseconds grace(50);
    if (const auto now = std::chrono::steady_clock::now(); now > set_ + grace || source_.stop_requested()) {
      set_ = now;
      source_ = {};
      std::thread([own = source_, due = now + 2 * grace]() mutable {
        std::this_thread::sleep_until(due);
        own.request_stop();
      }).detach();
    }
    return source_.get_token();
  }
  void ring() { source_.request_stop(); }

 private:
  std::stop_source source_;
  std::chrono::steady_clock::time_point set_;
};

thread_local Alarm* briefAlarm = nullptr;

}  // namespace

Job::Job(Work work) {
  std::packaged_task<Outcome()> task([owned = std::move(work), token = stop_.get_token(), counts = progress_] {
    const StopScope scope(token);
    return owned(token, *counts);
  });
  outcome_ = task.get_future();
  thread_ = std::thread(std::move(task));
}

Job::~Job() {
  stop();
  if (thread_.joinable()) thread_.detach();
}

bool Job::wait(double seconds) {
  if (outcome_.wait_for(std::chrono::duration<double>(seconds)) != std::future_status::ready) return false;
  // Or the thread could be the last to hold a Python exception, and drop it when the interpreter has gone.
  std::call_once(joined_, [this] { thread_.join(); });
  return true;
}

std::optional<Outcome> runBriefly(const Work& work) {
  static Alarm alarm;
  const std::stop_token stop = alarm.renewed();
  const StopScope scope(stop);
  const std::unique_ptr<Alarm, void (*)(Alarm*)> marked(briefAlarm = &alarm, [](Alarm*) { briefAlarm = nullptr; });
  try {
    Progress unwatched;
    Outcome outcome = work(stop, unwatched);
    return stop.stop_requested() ? std::nullopt : std::optional(std::move(outcome));
  } catch (const Stopped&) {
    return std::nullopt;
  }
}

void requireThreadOfOwn() {
  if (briefAlarm == nullptr) return;
  briefAlarm->ring();
  throw Stopped();
}

}  // namespace gibbsflow::python
