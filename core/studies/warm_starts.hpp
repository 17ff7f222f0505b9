#pragma once

#include <deque>
#include <memory>
#include <mutex>

#include "core/base/report_table.hpp"

namespace gibbsflow {

struct Solution;

/// The latest solutions of a study, by their inputs. Threads can share it.
class WarmStarts {
 public:
  explicit WarmStarts(std::size_t capacity) : capacity_(capacity) {}

  void add(const Row& inputs, std::shared_ptr<const Solution> solution);
  /// Each input counts in proportion to the span of values that it has had. Null while there are no solutions.
  std::shared_ptr<const Solution> nearest(const Row& inputs) const;
  /// The nearest solution, moved along its trend if another lies on the same line of inputs, as in a sweep.
  std::shared_ptr<const Solution> predicted(const Row& inputs) const;

 private:
  struct Entry {
    Row inputs;
    std::shared_ptr<const Solution> solution;
  };
  struct Span {
    double low;
    double high;
  };
  const Entry& nearestEntry(const Row& inputs) const;
  double distance(const Row& a, const Row& b) const;

  std::size_t capacity_;
  mutable std::mutex mutex_;
  std::deque<Entry> entries_;
  std::vector<Span> spans_;
};

}  // namespace gibbsflow
