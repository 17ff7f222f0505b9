#include "core/studies/warm_starts.hpp"

#include <algorithm>
#include <cmath>

#include "core/solver/solution.hpp"

namespace gibbsflow {
namespace {

/// The t with inputs = near + t (near − far), if there is one.
std::optional<double> positionOnLine(const Row& inputs, const Row& near, const Row& far) {
  std::optional<double> position;
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    if (inputs[i] == near[i] && near[i] == far[i]) continue;
    if (!inputs[i].isNumber() || !near[i].isNumber() || !far[i].isNumber() || near[i] == far[i]) return std::nullopt;
    const double here = (inputs[i].number() - near[i].number()) / (near[i].number() - far[i].number());
    if (std::abs(position.value_or(here) - here) > 1e-6) return std::nullopt;
    position = here;
  }
  return position;
}

/// About near · (near/far)^t, so that it keeps its sign, and by a factor of three at most.
double continued(double near, double far, double t) {
  const double sum = std::abs(near) + std::abs(far);
  const double change = sum > 0 ? std::clamp(t * (std::abs(near) - std::abs(far)) / sum, -0.5, 0.5) : 0;
  return near * (1 + change) / (1 - change);
}

bool sameShape(const Solution& a, const Solution& b) {
  return a.flowsheet->grid() == b.flowsheet->grid() && a.streams.size() == b.streams.size();
}

/// Only what a solve starts from.
Solution continued(const Solution& near, const Solution& far, double t) {
  Solution start{.flowsheet = near.flowsheet,
                 .status = near.status,
                 .streams = near.streams,
                 .formulaValues = near.formulaValues,
                 .memory = near.memory};
  const auto move = [t](double here, double there) { return continued(here, there, t); };
  for (std::size_t s = 0; s < start.streams.size(); ++s) {
    Stream& stream = start.streams[s];
    const Stream& other = far.streams[s];
    stream.temperature += t * (stream.temperature - other.temperature);
    stream.boundSoda = move(stream.boundSoda, other.boundSoda);
    std::ranges::transform(stream.liquor.flows, other.liquor.flows, stream.liquor.flows.begin(), move);
    std::ranges::transform(stream.cells, other.cells, stream.cells.begin(), move);
  }
  for (auto& [tag, value] : start.formulaValues) {
    if (const auto other = far.formulaValues.find(tag); other != far.formulaValues.end())
      value = move(value, other->second);
  }
  return start;
}

}  // namespace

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
  return entries_.empty() ? nullptr : nearestEntry(inputs).solution;
}

std::shared_ptr<const Solution> WarmStarts::predicted(const Row& inputs) const {
  constexpr double farthest = 2.5;
  std::unique_lock lock(mutex_);
  if (entries_.empty()) return nullptr;
  const Entry near = nearestEntry(inputs);
  std::shared_ptr<const Solution> far;
  double position = 0;
  for (const Entry& entry : entries_) {
    // The largest position is that of the closest neighbour.
    const double t = positionOnLine(inputs, near.inputs, entry.inputs).value_or(0);
    if (!(std::abs(t) > std::abs(position) && std::abs(t) < farthest && sameShape(*near.solution, *entry.solution)))
      continue;
    far = entry.solution;
    position = t;
  }
  lock.unlock();
  return far ? std::make_shared<const Solution>(continued(*near.solution, *far, position)) : near.solution;
}

const WarmStarts::Entry& WarmStarts::nearestEntry(const Row& inputs) const {
  return *std::ranges::min_element(entries_, {}, [&](const Entry& entry) { return distance(entry.inputs, inputs); });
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
