#include "core/base/stop.hpp"

#include <utility>

namespace gibbsflow {
namespace {

thread_local const StopScope* innermost = nullptr;

}  // namespace

StopScope::StopScope(std::stop_token token) : token_(std::move(token)), outer_(std::exchange(innermost, this)) {
  if (outer_ != nullptr && !token_.stop_possible()) token_ = outer_->token_;
}

StopScope::~StopScope() {
  innermost = outer_;
}

void stopIfAsked() {
  if (innermost != nullptr && innermost->token_.stop_requested()) throw Stopped();
}

}  // namespace gibbsflow
