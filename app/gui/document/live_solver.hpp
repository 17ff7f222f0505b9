#pragma once

#include <QObject>
#include <QThreadPool>
#include <memory>
#include <stop_token>

#include "core/solver/grid_error.hpp"

namespace gibbsflow::gui {

/// Solves on a thread of its own. Only the newest request is ever answered.
class LiveSolver : public QObject {
  Q_OBJECT

 public:
  LiveSolver();
  ~LiveSolver() override;

  /// Cancels the solve in progress, without waiting for it. `start` may be null.
  void solve(std::shared_ptr<const Flowsheet> flowsheet, std::shared_ptr<const Solution> start);
  /// Whoever takes the estimate must keep `solution` for as long.
  void estimateGridError(std::shared_ptr<const Solution> solution, const Registry& registry);
  void cancel();

 signals:
  /// Whether or not a steady state was found.
  void finished(const std::shared_ptr<const gibbsflow::Solution>& outcome);
  void estimated(const std::shared_ptr<const gibbsflow::GridError>& estimate);

 private:
  std::stop_source stop_;
  QThreadPool thread_;
};

}  // namespace gibbsflow::gui
