#include "core/dynamics/laboratory.hpp"

#include <algorithm>

#include "core/dynamics/timeline.hpp"

namespace gibbsflow {

Laboratory::Laboratory(const Controller& controller, double start)
    : sample_(controller.sample), delay_(controller.delay), start_(start) {}

double Laboratory::nextSample() const {
  return continuous() ? HUGE_VAL : start_ + static_cast<double>(taken_) * sample_;
}

double Laboratory::nextArrival() const {
  return continuous() && arrived_ > 0 ? HUGE_VAL : start_ + static_cast<double>(arrived_) * sample_ + delay_;
}

void Laboratory::record(double time, std::optional<double> result) {
  ++taken_;
  readings_.push_back({time + delay_, result});
}

void Laboratory::advance(double time) {
  if (continuous()) {
    if (notAfter(nextArrival(), time)) arrived_ = 1;
    while (readings_.size() > 3 && readings_[3].due < time) readings_.pop_front();
    return;
  }
  for (; !readings_.empty() && notAfter(nextArrival(), time); ++arrived_) {
    latest_ = readings_.front().result;
    readings_.pop_front();
  }
}

/// Fritsch and Butland's, which makes no peak between two readings.
double Laboratory::slopeAt(std::size_t k) const {
  const auto chord = [this](std::size_t from) -> std::optional<double> {
    if (from >= readings_.size() - 1) return std::nullopt;
    const Reading& a = readings_[from];
    const Reading& b = readings_[from + 1];
    return a.result && b.result && b.due > a.due ? std::optional((*b.result - *a.result) / (b.due - a.due))
                                                 : std::nullopt;
  };
  const std::optional<double> behind = chord(k - 1);
  const std::optional<double> ahead = chord(k);
  if (!behind || !ahead) return behind.value_or(ahead.value_or(0));
  if (*behind * *ahead <= 0) return 0;
  const double weight =
      (1 + (readings_[k + 1].due - readings_[k].due) / (readings_[k + 1].due - readings_[k - 1].due)) / 3;
  return *behind * *ahead / (weight * *ahead + (1 - weight) * *behind);
}

std::optional<double> Laboratory::told(double time) const {
  if (!continuous()) return latest_;
  if (arrived_ == 0) return std::nullopt;
  const auto after = std::ranges::upper_bound(readings_, time, {}, &Reading::due);
  if (after == readings_.begin()) return after->result;
  const auto k = static_cast<std::size_t>(after - readings_.begin()) - 1;
  const Reading& before = readings_[k];
  if (after == readings_.end() || !before.result || !after->result) return before.result;
  const double span = after->due - before.due;
  const double x = (time - before.due) / span;
  return std::lerp(*before.result, *after->result, x * x * (3 - 2 * x)) +
         span * x * (1 - x) * ((1 - x) * slopeAt(k) - x * slopeAt(k + 1));
}

}  // namespace gibbsflow
