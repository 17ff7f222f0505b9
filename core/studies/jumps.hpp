#pragma once

#include <deque>

#include "core/studies/case_runner.hpp"

namespace gibbsflow {

/// Watches the cases of a sweep for a leap in their results, and then tells a jump between two steady states from a
/// slope that is only steep.
class JumpWatch {
 public:
  explicit JumpWatch(const Study& study) : study_(study) {}

  /// Cases come in order. Those of a study without a grid are passed over.
  void see(const Case& each);
  /// A note for each jump, among the first few leaps, where two states were found at one setting.
  std::vector<std::string> notes(const Registry& registry, const std::stop_token& stop);

 private:
  struct Leap {
    Case before;
    Case after;
    std::size_t output;
  };

  void judge(std::size_t first);
  /// A line is one pass along the last axis.
  void endLine();

  const Study& study_;
  std::deque<Case> recent_;
  std::vector<Leap> leaps_;
};

}  // namespace gibbsflow
