#pragma once

#include <QObject>
#include <QTimer>
#include <mutex>
#include <thread>

#include "units/stirred_vessel/simulation.hpp"

namespace gibbsflow::gui {

/// Runs one simulation on threads of its own, and keeps a recent picture of it for the window.
class VesselJob : public QObject {
  Q_OBJECT

 public:
  struct View {
    VesselSlice::Quantity quantity = VesselSlice::Quantity::speed;
    VesselSlice::Plane plane = VesselSlice::Plane::upright;
  };
  struct Snapshot {
    View view;
    VesselSlice slice;
    VesselSimulation::Progress progress;
    std::vector<double> revolutions;
    std::vector<double> powerNumbers;
  };

  VesselJob();

  /// From rest. Throws InputError if the problem cannot be simulated, and then the last run is kept.
  void start(const VesselProblem& problem);
  /// Goes on with a run that was stopped.
  void proceed();
  /// Returns at once; `ended` follows.
  void stop() { thread_.request_stop(); }
  void setView(View view);

  bool running() const { return poll_.isActive(); }
  bool stopped() const { return !running() && outcome_ == VesselSimulation::Outcome::stopped; }
  /// Null unless a run has finished.
  const VesselSimulation* finished() const;
  Snapshot snapshot() const;

 signals:
  void advanced();
  /// `failure` is empty if it finished or was stopped.
  void ended(const QString& failure);

 private:
  void work(const std::stop_token& stop);
  void takeSnapshot();
  void poll();

  QTimer poll_;
  mutable std::mutex mutex_;  // over the next two
  View view_;
  Snapshot snapshot_;
  std::atomic<bool> wanted_ = false;
  std::atomic<bool> over_ = false;
  // The thread's, until it is over:
  std::optional<VesselProblem> pending_;
  std::unique_ptr<VesselSimulation> simulation_;
  std::optional<VesselSimulation::Outcome> outcome_;
  QString failure_;
  std::jthread thread_;
};

}  // namespace gibbsflow::gui
