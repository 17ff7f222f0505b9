#pragma once

#include <stop_token>

namespace gibbsflow {

/// Not a std::exception, so that no handler of failures takes it for one.
struct Stopped {};

/// While it lives, `stopIfAsked` on this thread follows the token. Whoever makes one catches Stopped. This carries a
/// request to stop into a unit's own long loops, whose interface has no place for it.
class StopScope {
 public:
  explicit StopScope(std::stop_token token);
  ~StopScope();
  StopScope(const StopScope&) = delete;
  StopScope& operator=(const StopScope&) = delete;

 private:
  friend void stopIfAsked();
  std::stop_token token_;
  const StopScope* outer_;
};

/// For every loop that can take more than a moment. Throws Stopped if the innermost scope's token asks for it.
void stopIfAsked();

}  // namespace gibbsflow
