#include "app/gui/canvas/geometry/diagram.hpp"

#include <algorithm>
#include <set>
#include <tuple>

namespace gibbsflow::gui::pfd {
namespace {

using Marks = std::vector<bool>;  // by stream

/// Follows the flow. Where every unit still waits for an inlet, one goes ahead, and what it lacks are recycles.
class Walk {
 public:
  Walk(const Diagram& diagram, Marks recycles, bool nearestFirst)
      : diagram_(diagram),
        recycles_(std::move(recycles)),
        nearestFirst_(nearestFirst),
        lacking_(diagram.units.size()),
        done_(diagram.units.size()) {
    for (std::size_t unit = 0; unit < lacking_.size(); ++unit) {
      lacking_[unit] = std::ranges::count_if(diagram.units[unit].inlets, [&](std::size_t s) { return !recycles_[s]; });
      if (lacking_[unit] == 0) take(unit);
    }
    for (std::size_t next = 0; next < lacking_.size(); ++next) {
      if (next == order_.size()) breakLoop();
      passOn(order_[next]);
    }
  }

  const Marks& recycles() const { return recycles_; }
  const std::vector<std::size_t>& order() const { return order_; }

 private:
  void take(std::size_t unit) {
    done_[unit] = true;
    order_.push_back(unit);
  }

  void passOn(std::size_t unit) {
    for (const std::size_t stream : diagram_.units[unit].outlets) {
      const std::optional<std::size_t> to = diagram_.streams[stream].to;
      if (!to || recycles_[stream]) continue;
      if (--lacking_[*to] == 0) take(*to);
      if (!done_[*to] && !entersBeside(stream)) waiting_.emplace(divides(*to), nearestFirst_ ? order_.size() : 0, *to);
    }
  }

  /// As a coolant does, which must not set a row going from its middle.
  bool entersBeside(std::size_t stream) const { return diagram_.streams[stream].port > 0; }

  /// Seed returns to tanks, not to separators. An exchanger has two outlets, but is no separator.
  bool divides(std::size_t unit) const {
    return diagram_.units[unit].outlets.size() > 1 &&
           std::ranges::none_of(diagram_.units[unit].inlets, [this](std::size_t s) { return entersBeside(s); });
  }

  void breakLoop() {
    while (!waiting_.empty() && done_[std::get<2>(*waiting_.begin())]) waiting_.erase(waiting_.begin());
    const std::size_t unit = waiting_.empty() ? std::find(done_.begin(), done_.end(), false) - done_.begin()
                                              : std::get<2>(*waiting_.begin());
    for (const std::size_t stream : diagram_.units[unit].inlets) {
      if (!done_[diagram_.streams[stream].from]) recycles_[stream] = true;
    }
    take(unit);
  }

  const Diagram& diagram_;
  Marks recycles_;
  bool nearestFirst_;
  std::vector<std::ptrdiff_t> lacking_;
  std::vector<bool> done_;
  std::set<std::tuple<bool, std::size_t, std::size_t>> waiting_;
  std::vector<std::size_t> order_;
};

bool closesLoop(const Diagram& diagram, const Marks& recycles, const Diagram::Stream& stream) {
  std::vector<bool> seen(diagram.units.size());
  for (std::vector<std::size_t> open{*stream.to}; !open.empty();) {
    const std::size_t unit = open.back();
    open.pop_back();
    if (unit == stream.from) return true;
    for (const std::size_t outlet : diagram.units[unit].outlets) {
      const std::optional<std::size_t> to = diagram.streams[outlet].to;
      if (!to || recycles[outlet] || seen[*to]) continue;
      seen[*to] = true;
      open.push_back(*to);
    }
  }
  return false;
}

Marks findRecycles(const Diagram& diagram, bool nearestFirst) {
  Marks recycles = Walk(diagram, Marks(diagram.streams.size()), nearestFirst).recycles();
  for (std::size_t i = 0; i < recycles.size(); ++i) {
    if (recycles[i]) recycles[i] = closesLoop(diagram, recycles, diagram.streams[i]);
  }
  return recycles;
}

}  // namespace

void markRecycles(Diagram& diagram) {
  const Marks byFile = findRecycles(diagram, false);
  const Marks byFlow = findRecycles(diagram, true);
  const auto count = [](const Marks& marks) { return std::count(marks.begin(), marks.end(), true); };
  const Marks& fewer = count(byFlow) < count(byFile) ? byFlow : byFile;
  for (std::size_t i = 0; i < fewer.size(); ++i) diagram.streams[i].recycle = fewer[i];
}

std::vector<std::size_t> flowOrder(const Diagram& diagram) {
  Marks recycles;
  for (const Diagram::Stream& stream : diagram.streams) recycles.push_back(stream.recycle);
  return Walk(diagram, std::move(recycles), false).order();
}

}  // namespace gibbsflow::gui::pfd
