#include "app/gui/canvas/geometry/chains.hpp"

#include <algorithm>
#include <numeric>

namespace gibbsflow::gui::pfd {
namespace {

class ChainFinder {
 public:
  ChainFinder(const Diagram& diagram, std::span<const std::size_t> order)
      : diagram_(diagram), before_(order.size()), after_(order.size()), used_(order.size()) {
    for (const std::size_t unit : order) before_[unit] = longestFrom(unit, true);
    std::for_each(order.rbegin(), order.rend(), [this](std::size_t unit) { after_[unit] = longestFrom(unit, false); });
  }

  std::vector<Train> trains() {
    std::vector<std::size_t> heads(used_.size());
    std::iota(heads.begin(), heads.end(), 0);
    std::ranges::stable_sort(heads, std::greater{}, [this](std::size_t unit) { return after_[unit]; });
    std::vector<Train> found;
    for (const std::size_t head : heads) {
      if (!used_[head] && !diagram_.units[head].place) found.push_back(trainFrom(head));
    }
    return found;
  }

 private:
  /// The units next to this one, with the longest way beyond them first.
  std::vector<Chain::Step> neighbours(std::size_t unit, bool upstream) const {
    std::vector<Chain::Step> steps;
    for (const std::size_t link : upstream ? diagram_.units[unit].inlets : diagram_.units[unit].outlets) {
      const Diagram::Stream& stream = diagram_.streams[link];
      if (leadsOn(diagram_, stream)) steps.push_back({upstream ? stream.from : *stream.to, link});
    }
    const std::vector<int>& beyond = upstream ? before_ : after_;
    std::ranges::stable_sort(steps, std::greater{}, [&beyond](const Chain::Step& step) { return beyond[step.unit]; });
    return steps;
  }

  int longestFrom(std::size_t unit, bool upstream) const {
    const std::vector<Chain::Step> next = neighbours(unit, upstream);
    return next.empty() ? 1 : 1 + (upstream ? before_ : after_)[next.front().unit];
  }

  Chain chainFrom(Chain::Step step, bool upstream) {
    for (Chain chain{.upstream = upstream};;) {
      chain.steps.push_back(step);
      used_[step.unit] = true;
      const std::vector<Chain::Step> next = neighbours(step.unit, upstream);
      const auto open = std::ranges::find_if(next, [this](const Chain::Step& other) { return !used_[other.unit]; });
      if (open == next.end()) return chain;
      step = *open;
    }
  }

  /// Branches come before side feeds, so that a parallel row hangs from where it starts.
  Train trainFrom(std::size_t head) {
    Train train{chainFrom({head}, false)};
    std::size_t branched = 0;
    for (std::size_t fed = 0; fed < train.size();) {
      const bool upstream = branched == train.size();
      const std::vector<Chain::Step> steps = train[upstream ? fed++ : branched++].steps;
      for (const Chain::Step& step : steps) {
        for (const Chain::Step& next : neighbours(step.unit, upstream)) {
          if (!used_[next.unit]) train.push_back(chainFrom(next, upstream));
        }
      }
    }
    return train;
  }

  const Diagram& diagram_;
  std::vector<int> before_;  // the number of units on the longest way to each, and on from it
  std::vector<int> after_;
  std::vector<bool> used_;
};

}  // namespace

bool leadsOn(const Diagram& diagram, const Diagram::Stream& stream) {
  return stream.to && !stream.recycle && !diagram.units[stream.from].place && !diagram.units[*stream.to].place;
}

std::vector<Train> findTrains(const Diagram& diagram, std::span<const std::size_t> order) {
  return ChainFinder(diagram, order).trains();
}

}  // namespace gibbsflow::gui::pfd
