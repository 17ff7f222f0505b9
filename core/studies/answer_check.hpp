#pragma once

#include "core/studies/case_runner.hpp"

namespace gibbsflow {

/// Checks whether the plant would stay at the answer of a tune, a fit or an optimisation.
class AnswerCheck {
 public:
  explicit AnswerCheck(const Study& study);

  /// Notes what a case sets beside the adjusted parameters, as a fit's surveys do.
  void see(const Case& each);
  /// A warning if the project is unstable with these settings, or else under the conditions of any survey.
  std::optional<std::string> warning(std::span<const Setting> settings, const Registry& registry,
                                     const std::stop_token& stop) const;

 private:
  const Study& study_;
  std::size_t adjusted_;         // these are the study's first inputs
  std::vector<Row> conditions_;  // values of the others; first the project's own
};

}  // namespace gibbsflow
