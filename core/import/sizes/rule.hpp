#pragma once

#include <optional>
#include <string_view>

// Each question about a size analysis is settled by a list of named rules, of which the first that applies decides.
namespace gibbsflow::sizes {

/// Whether the file says so, its numbers or its layout show it, or another answer would fit as well.
enum class Certainty { stated, shown, assumed };

/// The rule that decided, for the user.
struct Reason {
  std::string_view rule;
  std::string_view saw;
  Certainty certainty = Certainty::stated;
};

inline constexpr Reason askedFor{"as asked", "it was set"};

template <class Facts, class Answer>
struct Rule {
  Reason reason;
  std::optional<Answer> (*answer)(const Facts&);
};

template <class Answer>
struct Verdict {
  Answer answer;
  Reason reason;
};

template <class Answer>
std::optional<Answer> when(bool applies, Answer answer) {
  return applies ? std::optional(answer) : std::nullopt;
}

template <class Facts, class Answer, std::size_t count>
Verdict<Answer> decide(const Rule<Facts, Answer> (&rules)[count], const Facts& facts, Verdict<Answer> otherwise) {
  for (const Rule<Facts, Answer>& rule : rules) {
    if (const std::optional<Answer> answer = rule.answer(facts)) return {*answer, rule.reason};
  }
  return otherwise;
}

}  // namespace gibbsflow::sizes
