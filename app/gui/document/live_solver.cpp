#include "app/gui/document/live_solver.hpp"

namespace gibbsflow::gui {
namespace {

Solution solveOrExplain(const std::shared_ptr<const Flowsheet>& flowsheet, const SolveOptions& options) {
  try {
    return solve(flowsheet, options);
  } catch (const InputError& error) {
    return {.flowsheet = flowsheet, .messages = error.messages()};
  } catch (const std::exception& error) {
    return {.flowsheet = flowsheet, .messages = {{.text = error.what()}}};
  }
}

}  // namespace

LiveSolver::LiveSolver() {
  thread_.setMaxThreadCount(1);
}

LiveSolver::~LiveSolver() {
  cancel();
  thread_.waitForDone();
}

void LiveSolver::solve(std::shared_ptr<const Flowsheet> flowsheet, std::shared_ptr<const Solution> start) {
  cancel();
  thread_.start([this, flowsheet = std::move(flowsheet), start = std::move(start), stop = stop_.get_token()] {
    const auto outcome = std::make_shared<const Solution>(solveOrExplain(flowsheet, {start.get(), stop}));
    QMetaObject::invokeMethod(this, [this, outcome, stop] {
      if (!stop.stop_requested()) emit finished(outcome);
    });
  });
}

void LiveSolver::estimateGridError(std::shared_ptr<const Solution> solution, const Registry& registry) {
  thread_.start([this, solution = std::move(solution), &registry, stop = stop_.get_token()] {
    const auto estimate = std::make_shared<const GridError>(*solution, registry, stop);
    QMetaObject::invokeMethod(this, [this, estimate, stop] {
      if (!stop.stop_requested()) emit estimated(estimate);
    });
  });
}

void LiveSolver::cancel() {
  stop_.request_stop();
  stop_ = {};
  thread_.clear();
}

}  // namespace gibbsflow::gui
