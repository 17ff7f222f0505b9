#include "app/gui/vessel/vessel_job.hpp"

#include <QElapsedTimer>

namespace gibbsflow::gui {
namespace {

constexpr int shortestPause = 100;         // ms between pictures
constexpr double pointsToRevolution = 10;  // on the curve of the power number

}  // namespace

VesselJob::VesselJob() {
  connect(&poll_, &QTimer::timeout, this, &VesselJob::poll);
}

void VesselJob::start(const VesselProblem& problem) {
  VesselSimulation::requireFeasible(problem);
  thread_ = {};
  simulation_.reset();
  snapshot_ = {};
  pending_ = problem;
  proceed();
}

void VesselJob::proceed() {
  thread_ = {};
  over_ = false;
  wanted_ = true;
  outcome_.reset();
  failure_.clear();
  thread_ = std::jthread([this](const std::stop_token& stop) { work(stop); });
  poll_.start(shortestPause);
}

void VesselJob::work(const std::stop_token& stop) {
  const auto note = [this](const VesselSimulation::Progress& progress) {
    if (wanted_.exchange(false)) takeSnapshot();
    const std::scoped_lock lock(mutex_);
    if (progress.revolutions * pointsToRevolution < static_cast<double>(snapshot_.revolutions.size() + 1)) return;
    snapshot_.revolutions.push_back(progress.revolutions);
    snapshot_.powerNumbers.push_back(progress.powerNumber);
  };
  try {
    if (!simulation_) simulation_ = std::make_unique<VesselSimulation>(*pending_);
    outcome_ = simulation_->run({stop, note});
  } catch (const std::exception& error) {
    failure_ = error.what();
  }
  if (outcome_ == VesselSimulation::Outcome::blewUp)
    failure_ = tr("The simulation blew up, so there is no result. Try more cells.");
  if (!failure_.isEmpty()) simulation_.reset();
  over_ = true;
}

void VesselJob::takeSnapshot() {
  const std::scoped_lock lock(mutex_);
  snapshot_.view = view_;
  snapshot_.slice = simulation_->slice(view_.quantity, view_.plane);
  snapshot_.progress = simulation_->progress();
}

void VesselJob::setView(View view) {
  {
    const std::scoped_lock lock(mutex_);
    view_ = view;
  }
  if (running() || !simulation_) return;
  takeSnapshot();
  emit advanced();
}

const VesselSimulation* VesselJob::finished() const {
  return !running() && outcome_ == VesselSimulation::Outcome::finished ? simulation_.get() : nullptr;
}

VesselJob::Snapshot VesselJob::snapshot() const {
  const std::scoped_lock lock(mutex_);
  return snapshot_;
}

void VesselJob::poll() {
  if (over_) {
    poll_.stop();
    setView(view_);
    return emit ended(failure_);
  }
  QElapsedTimer drawing;
  drawing.start();
  emit advanced();
  wanted_ = true;
  constexpr int restOverDrawing = 10;  // most time stays with the simulation
  poll_.setInterval(std::max(shortestPause, restOverDrawing * static_cast<int>(drawing.elapsed())));
}

}  // namespace gibbsflow::gui
