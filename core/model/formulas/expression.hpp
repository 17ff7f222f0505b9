#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace gibbsflow {

/// One compiled formula. Threads may share it.
class Expression {
 public:
  /// `text` starts with "=". Throws std::invalid_argument with the reason if it is not a formula.
  explicit Expression(std::string_view text);
  ~Expression();

  /// The variables and tags that it reads, each once.
  const std::vector<std::string>& references() const { return references_; }

  struct Outcome {
    double value;
    std::string_view fault;  ///< completes "the formula …"; empty if the value is good
  };
  Outcome evaluate(std::span<const double> referenceValues) const;

 private:
  struct Compiled;
  std::vector<std::string> references_;
  std::unique_ptr<Compiled> compiled_;
};

}  // namespace gibbsflow
