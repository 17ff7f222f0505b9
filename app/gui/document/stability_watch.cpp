#include "app/gui/document/stability_watch.hpp"

#include <algorithm>

#include "app/gui/document/pins.hpp"
#include "core/dynamics/stability.hpp"

namespace gibbsflow::gui {
namespace {

bool pinsStability(const Document& document) {
  return std::ranges::any_of(pinsOf(document.project()), [&](const Pin& pin) {
    const std::optional<Tag> tag = pin.slider ? std::nullopt : lookUp(*document.flowsheet(), pin.tag);
    return tag && needsStability(*tag);
  });
}

std::shared_ptr<const Solution> checkedCopy(const std::shared_ptr<const Solution>& original, StabilityCheck check,
                                            const std::stop_token& stop) {
  // An estimate of the grid's error may still refer to the original.
  const auto both = std::make_shared<std::pair<std::shared_ptr<const Solution>, Solution>>(original, *original);
  try {
    checkStability(both->second, check, stop);
  } catch (const std::exception& error) {
    both->second.stability.emplace();
    both->second.messages.push_back({Severity::notice, "solver.stability.rate", error.what()});
  }
  return {both, &both->second};
}

}  // namespace

StabilityWatch::StabilityWatch(Document& document) : QObject(&document), document_(&document) {
  constexpr int pauseMilliseconds = 300;
  thread_.setMaxThreadCount(1);
  thread_.setThreadPriority(QThread::LowestPriority);
  pause_.setSingleShot(true);
  pause_.setInterval(pauseMilliseconds);
  connect(&pause_, &QTimer::timeout, this, &StabilityWatch::check);
  connect(&document, &Document::solutionChanged, this, &StabilityWatch::follow);
  connect(&document, &Document::projectChanged, this, &StabilityWatch::follow);
}

StabilityWatch::~StabilityWatch() {
  stop_.request_stop();
  thread_.waitForDone();
}

void StabilityWatch::follow() {
  const std::shared_ptr<const Solution> solution =
      document_->state() == Document::State::solved ? document_->solution() : nullptr;
  const bool exact = solution != nullptr && pinsStability(*document_);
  if (solution != nullptr && solution == seen_.lock() && (exact_ || !exact)) return;
  seen_ = solution;
  exact_ = exact;
  stop_.request_stop();
  stop_ = {};
  thread_.clear();
  pause_.stop();
  if (solution != nullptr) pause_.start();
}

void StabilityWatch::check() {
  const StabilityCheck kind = exact_ ? StabilityCheck::exact : StabilityCheck::quick;
  thread_.start([this, kind, original = document_->solution(), stop = stop_.get_token()] {
    QMetaObject::invokeMethod(this, [this, stop, outcome = checkedCopy(original, kind, stop)] {
      if (stop.stop_requested()) return;
      seen_ = outcome;
      emit checked(outcome);
    });
  });
}

}  // namespace gibbsflow::gui
