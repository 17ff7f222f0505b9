#include "core/solver/solution.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/model/formulas/formulas.hpp"
#include "core/model/project/json.hpp"
#include "core/solver/results.hpp"

namespace gibbsflow {

double ElementBalance::error() const {
  return in == out ? 0 : std::abs(out - in) / std::max(in, out);
}

std::string Solution::statusText() const {
  if (solved()) return "solved";
  for (const Message& message : messages) {
    if (message.severity == Severity::error) return message.tag + (message.tag.empty() ? "" : ": ") + message.text;
  }
  return status == SolveStatus::cancelled ? "cancelled" : "not solved";
}

double Solution::massError() const {
  double worst = 0;
  for (const ElementBalance& element : balance) worst = std::max(worst, element.error());
  return worst;
}

TagValue Solution::read(const Tag& tag) const {
  if (!solved()) throw std::logic_error("there are no results: " + statusText());
  if (tag.kind == Tag::Kind::stream) return {tag.query.read(streams.at(tag.index), flowsheet->grid())};
  if (tag.kind == Tag::Kind::result || tag.kind == Tag::Kind::contents)
    return {readReport(tag, reports.at(tag.index), flowsheet->grid())};
  if (tag.text == "solver.route")
    return {std::nullopt, routes.empty() ? "one_pass" : fmt::format("{}", fmt::join(routes, ", "))};
  if (tag.kind == Tag::Kind::solver && tag.text.starts_with("solver.stability.")) {
    if (!stability) return {std::nullopt, "not checked"};
    return {tag.text.ends_with("rate") ? stability->rate : stability->period};
  }
  if (tag.kind == Tag::Kind::solver)
    return {tag.text == "solver.passes" ? passes : tag.text == "solver.seconds" ? seconds : massError()};
  if (flowsheet->formulas().find(tag.text)) {
    const auto value = formulaValues.find(tag.text);
    return {value == formulaValues.end() ? std::nullopt : std::optional(value->second)};
  }
  const Value& value = tag.constant;
  if (value.isNumber()) return {value.number()};
  if (value.isBoolean()) return {value.boolean() ? 1 : 0};
  if (!value.isList()) return {std::nullopt, value.text()};
  Value list = value;
  for (std::size_t i = 0; i < list.items().size(); ++i) {
    const auto solvedItem = formulaValues.find(tag.text + "." + std::to_string(i + 1));
    if (solvedItem != formulaValues.end()) list.items()[i] = solvedItem->second;
  }
  return {std::nullopt, inlineJson(list)};
}

}  // namespace gibbsflow
