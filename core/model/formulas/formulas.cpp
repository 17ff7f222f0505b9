#include "core/model/formulas/formulas.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

#include "core/model/flowsheet/flowsheet.hpp"

namespace gibbsflow {
namespace {

using Indices = std::unordered_map<std::string, std::size_t>;

Indices indexByTag(const std::vector<Formula>& formulas) {
  Indices indices;
  for (std::size_t i = 0; i < formulas.size(); ++i) indices[formulas[i].use.tag] = i;
  return indices;
}

bool isResult(const Tag& tag) {
  return !tag.settable();
}

Tag resolveInput(const Flowsheet& flowsheet, const std::string& reference) {
  if (reference == "pi" && !flowsheet.project().sectionOf("pi")) return {.text = "pi", .constant = std::numbers::pi};
  Tag tag;
  try {
    tag = flowsheet.resolve(reference);
  } catch (const InputError& error) {
    throw std::invalid_argument(fmt::format("unknown tag \"{}\": {}", reference, error.messages().front().text));
  }
  tag.field = nullptr;  // fields are read again once the formulas have values
  if (tag.kind == Tag::Kind::solver)
    throw std::invalid_argument(fmt::format("\"{}\" is known only after the solve", reference));
  return tag;
}

void compile(Formula& formula, const Flowsheet& flowsheet, const Indices& indices) {
  formula.expression = std::make_unique<Expression>(formula.use.formula.text());
  for (const std::string& reference : formula.expression->references()) {
    if (reference == "time" && !flowsheet.project().sectionOf("time")) {
      formula.inputs.push_back({.tag = {.text = reference}, .isTime = true});
      continue;
    }
    Formula::Input input{resolveInput(flowsheet, reference)};
    if (const auto found = indices.find(reference); found != indices.end()) input.formula = found->second;
    if (!input.formula && !isResult(input.tag) && !input.tag.constant.isNumber() && !input.tag.constant.isBoolean()) {
      throw std::invalid_argument(fmt::format("\"{}\" has no number", reference));
    }
    formula.inputs.push_back(std::move(input));
  }
}

/// Depth first, without recursion, since a chain of variables may be long. Circles are passed to `onCircle`.
std::vector<std::size_t> dependencyOrder(const std::vector<Formula>& formulas,
                                         const std::function<void(std::span<const std::size_t>)>& onCircle) {
  enum class Mark { fresh, open, done };
  std::vector<Mark> marks(formulas.size(), Mark::fresh);
  std::vector<std::size_t> nextInput(formulas.size());
  std::vector<std::size_t> order;
  for (std::size_t root = 0; root < formulas.size(); ++root) {
    std::vector<std::size_t> path;
    if (marks[root] == Mark::fresh) path.push_back(root);
    while (!path.empty()) {
      const std::size_t at = path.back();
      marks[at] = Mark::open;
      if (nextInput[at] == formulas[at].inputs.size()) {
        marks[at] = Mark::done;
        order.push_back(at);
        path.pop_back();
      } else if (const auto input = formulas[at].inputs[nextInput[at]++].formula) {
        if (marks[*input] == Mark::open) onCircle({std::find(path.begin(), path.end(), *input), path.end()});
        if (marks[*input] == Mark::fresh) path.push_back(*input);
      }
    }
  }
  return order;
}

}  // namespace

Formulas::Formulas(const Flowsheet& flowsheet, std::vector<FormulaUse> uses, std::vector<Message>& messages) {
  const auto refuse = [&](Formula& formula, std::string text) {
    formula.broken = true;
    messages.push_back(
        {Severity::error, formula.use.tag, std::move(text), flowsheet.project().placeOf(formula.use.formula.span)});
  };
  std::vector<Formula> unordered;
  for (FormulaUse& use : uses) {
    const std::optional<std::size_t> unit = flowsheet.findUnit(splitTag(use.tag).name);
    const bool controller = use.formula.isNull();
    unordered.push_back({.use = std::move(use), .unit = unit, .controlled = controller});
  }
  const Indices written = indexByTag(unordered);
  // Each fault may cost a search of all names for a suggestion.
  const std::size_t mostMessages = messages.size() + 200;
  for (Formula& formula : unordered) {
    formula.broken = messages.size() > mostMessages;
    try {
      if (formula.use.formula.isFormula() && !formula.broken) compile(formula, flowsheet, written);
    } catch (const std::invalid_argument& error) {
      refuse(formula, fmt::format("in the formula \"{:.200}\": {}", formula.use.formula.text(), error.what()));
    }
  }

  const std::vector<std::size_t> order = dependencyOrder(unordered, [&](std::span<const std::size_t> circle) {
    if (unordered[circle.back()].broken) return;
    std::string names;
    for (const std::size_t index : circle.first(std::min<std::size_t>(circle.size(), 20)))
      names += unordered[index].use.tag + " → ";
    refuse(unordered[circle.back()],
           "these formulas read each other in a circle: " + names + unordered[circle.front()].use.tag);
  });
  for (const std::size_t index : order) formulas_.push_back(std::move(unordered[index]));
  indices_ = indexByTag(formulas_);

  startValues_.assign(formulas_.size(), NAN);
  for (std::size_t i = 0; i < formulas_.size(); ++i) {
    Formula& formula = formulas_[i];
    for (Formula::Input& input : formula.inputs) {
      formula.readsResults = formula.readsResults || isResult(input.tag);
      formula.readsTime = formula.readsTime || input.isTime;
      if (!input.formula) continue;
      input.formula = indices_.at(input.tag.text);
      const Formula& source = formulas_[*input.formula];
      formula.readsResults = formula.readsResults || source.readsResults;
      formula.controlled = formula.controlled || source.controlled;
      formula.readsTime = formula.readsTime || source.readsTime;
      formula.broken = formula.broken || source.broken;
    }
    if (!formula.expression && !formula.broken) startValues_[i] = formula.use.standIn;
    if (formula.broken || formula.readsResults) continue;
    if (std::string fault = evaluate(i, startValues_, {}); !fault.empty()) refuse(formula, std::move(fault));
  }
}

std::optional<std::size_t> Formulas::find(const std::string& tag) const {
  const auto found = indices_.find(tag);
  return found == indices_.end() ? std::nullopt : std::optional(found->second);
}

std::vector<std::size_t> Formulas::closure(std::span<const std::size_t> formulas) const {
  std::set<std::size_t> needed(formulas.begin(), formulas.end());
  // Inputs come earlier, so walking backwards meets each one that is added.
  for (auto at = needed.end(); at != needed.begin();) {
    for (const Formula::Input& input : formulas_[*--at].inputs) {
      if (input.formula) needed.insert(*input.formula);
    }
  }
  return {needed.begin(), needed.end()};
}

std::string Formulas::evaluate(std::size_t index, std::span<double> values, const ResultReader& results,
                               double time) const {
  const Formula& formula = formulas_[index];
  if (!formula.expression) return "";
  values[index] = NAN;
  std::vector<double> inputs;
  for (const auto& [tag, source, isTime] : formula.inputs) {
    std::optional<double> value = tag.constant.boolean() ? 1 : tag.constant.number();
    if (isTime) value = time;
    if (source) value = values[*source];
    if (isResult(tag)) value = results ? results(tag) : std::nullopt;
    if (!value)
      return fmt::format("the formula \"{:.200}\" reads {}, which is undefined", formula.use.formula.text(), tag.text);
    if (std::isnan(*value)) return "";
    inputs.push_back(*value);
  }
  const Expression::Outcome outcome = formula.expression->evaluate(inputs);
  values[index] = outcome.value;
  return outcome.fault.empty() ? ""
                               : fmt::format("the formula \"{:.200}\" {}", formula.use.formula.text(), outcome.fault);
}

void Formulas::update(std::span<double> values, const ResultReader& results) const {
  for (std::size_t i = 0; i < formulas_.size(); ++i) {
    if (formulas_[i].readsResults || formulas_[i].controlled) evaluate(i, values, results);
  }
}

FormulaValues Formulas::byTag(std::span<const double> values) const {
  FormulaValues named;
  for (std::size_t i = 0; i < formulas_.size(); ++i) {
    if (!std::isnan(values[i])) named[formulas_[i].use.tag] = values[i];
  }
  return named;
}

}  // namespace gibbsflow
