#pragma once

#include <QObject>
#include <QTimer>
#include <atomic>
#include <thread>

#include "core/results/store/run_store.hpp"

namespace gibbsflow::gui {

/// Runs one saved study on threads of its own, into a run store, from which the views read its cases.
class StudyJob : public QObject {
  Q_OBJECT

 public:
  using Work = std::function<Findings(const Study&, const Registry&, StudyOptions)>;

  StudyJob();

  /// `work` is called on the job's thread.
  void start(Project project, std::string name, const Registry& registry, std::filesystem::path store,
             Work work = runStudy);
  /// Returns at once; `ended` follows.
  void cancel() { thread_.request_stop(); }
  bool running() const { return poll_.isActive(); }

 signals:
  /// The store has the run, with its cases up to this number.
  void advanced(gibbsflow::RunId run, std::size_t cases);
  /// `run` is 0 if the study could not begin. `failure` is empty unless something other than a case went wrong.
  void ended(gibbsflow::RunId run, const QString& failure);

 private:
  void poll();

  QTimer poll_;
  std::atomic<RunId> run_ = 0;
  std::atomic<std::size_t> cases_ = 0;
  std::atomic<bool> over_ = false;
  QString failure_;  // the thread's, until it is over
  std::jthread thread_;
};

}  // namespace gibbsflow::gui
