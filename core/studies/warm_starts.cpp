#include "core/studies/warm_starts.hpp"

#include <algorithm>
#include <cmath>

namespace gibbsflow {

void WarmStarts::add(const Row& inputs, std::shared_ptr<const Solution> solution) {
  Entry oldest;  // freed after the lock is released
  const std::scoped_lock lock(mutex_);
  spans_.resize(inputs.size(), {HUGE_VAL, -HUGE_VAL});
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    if (!inputs[i].isNumber()) continue;
    spans_[i] = {std::min(spans_[i].low, inputs[i].number()), std::max(spans_[i].high, inputs[i].number())};
  }
  entries_.push_front({inputs, std::move(solution)});
  if (entries_.size() > capacity_) {
    oldest = std::move(entries_.back());
    entries_.pop_back();
  }
}

std::shared_ptr<const Solution> WarmStarts::nearest(const Row& inputs) const {
  const std::scoped_lock lock(mutex_);
  if (entries_.empty()) return nullptr;
  return std::ranges::min_element(entries_, {}, [&](const Entry& entry) { return distance(entry.inputs, inputs); })
      ->solution;
}

double WarmStarts::distance(const Row& a, const Row& b) const {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const double width = spans_[i].high - spans_[i].low;
    if (a[i].isNumber() && b[i].isNumber() && width > 0) {
      sum += std::abs(a[i].number() - b[i].number()) / width;
    } else if (a[i] != b[i]) {
      sum += 1;
    }
  }
  return sum;
}

}  // namespace gibbsflow
