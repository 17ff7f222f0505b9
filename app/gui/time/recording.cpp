#include "app/gui/time/recording.hpp"

#include <algorithm>

namespace gibbsflow::gui {
namespace {

/// A frame holds every stream, and after a change a flowsheet of its own.
std::size_t framesToKeep(const Study& study) {
  constexpr std::size_t fewest = 100;
  constexpr std::size_t mostStreamsInAll = 40'000;
  const std::size_t most = study.inTime->plan.changes.size() > 2 * fewest ? 2 * fewest : 10 * fewest;
  return std::clamp(mostStreamsInAll / (study.flowsheet->streams().size() + 1), fewest, most);
}

}  // namespace

Findings Recording::record(const Study& study, const Registry& registry, const StudyOptions& options) {
  const std::size_t kept = framesToKeep(study);
  const std::size_t stride = std::max<std::size_t>((study.caseCount + kept - 2) / kept, 1);
  std::size_t row = 0;
  CourseOptions watch{.progress = [this](double time) { reached_ = time; }, .stop = options.stop};
  watch.row = [&](double time, const Solution& now) {
    if (row++ % stride != 0 && row != study.caseCount) return;
    auto state = std::make_shared<Solution>(now);
    for (UnitReport& report : state->reports) report.sizeFunctions.clear();
    const std::scoped_lock lock(mutex_);
    frames_.push_back({time, std::move(state)});
  };
  return findingsOfRun(study, runInTime(study, startOfRun(study, registry), registry, watch, options.keep));
}

std::vector<Frame> Recording::frames() const {
  const std::scoped_lock lock(mutex_);
  return frames_;
}

}  // namespace gibbsflow::gui
