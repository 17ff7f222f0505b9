#include "core/studies/answer_check.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/messages/suggest.hpp"
#include "core/dynamics/stability.hpp"
#include "core/model/project/json.hpp"
#include "core/studies/settings.hpp"

namespace gibbsflow {
namespace {

std::size_t adjustedCount(const Study& study) {
  const Value* adjust = study.written.find("adjust");
  return adjust != nullptr ? std::min(adjust->items().size(), study.inputs.size()) : 0;
}

/// "with k = 2, "; empty if the cells set nothing.
std::string conditionsText(std::span<const Tag> tags, const Row& cells) {
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < tags.size(); ++i) {
    if (!cells[i].isNull()) parts.push_back(fmt::format("{} = {}", tags[i].text, inlineJson(cells[i])));
  }
  return parts.empty() ? "" : fmt::format("with {}, ", listInWords(parts));
}

}  // namespace

AnswerCheck::AnswerCheck(const Study& study)
    : study_(study), adjusted_(adjustedCount(study)), conditions_{Row(study.inputs.size() - adjusted_)} {}

void AnswerCheck::see(const Case& each) {
  if (adjusted_ == 0 || each.inputs.size() != study_.inputs.size()) return;
  Row others(each.inputs.begin() + static_cast<std::ptrdiff_t>(adjusted_), each.inputs.end());
  if (std::ranges::find(conditions_, others) == conditions_.end()) conditions_.push_back(std::move(others));
}

std::optional<std::string> AnswerCheck::warning(std::span<const Setting> settings, const Registry& registry,
                                                const std::stop_token& stop) const {
  // Where the study asks for the tags, the answer's own case has been checked, and has warned.
  if (settings.empty() || needsStability(study_.outputs)) return std::nullopt;
  const auto answer = Flowsheet::check(projectWith(*study_.flowsheet, registry, settings), registry);
  if (!answer->solvable()) return std::nullopt;
  const std::span<const Tag> others = std::span(study_.inputs).subspan(adjusted_);
  Solution last;
  for (const Row& cells : conditions_) {
    const auto flowsheet = Flowsheet::check(projectWith(*answer, registry, others, cells), registry);
    if (!flowsheet->solvable()) continue;
    last = solve(flowsheet, {.start = last.solved() ? &last : nullptr, .stop = stop});
    checkStability(last, StabilityCheck::quick, stop);
    if (last.stability && last.stability->rate > 0.0)
      return conditionsText(others, cells) + warningOfInstability(*last.stability);
  }
  return std::nullopt;
}

}  // namespace gibbsflow
