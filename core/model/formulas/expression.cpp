#include "core/model/formulas/expression.hpp"

#include <fmt/core.h>
#include <muParser.h>

#include <algorithm>
#include <cfenv>
#include <cmath>
#include <mutex>

#include "core/base/limits.hpp"
#include "core/model/project/formula_text.hpp"
#include "species/molar_mass.hpp"

namespace gibbsflow {
namespace {

void addFunctions(mu::Parser& parser) {
  parser.DefineFun(
      "clamp", +[](double x, double low, double high) { return std::min(std::max(x, low), high); });
  parser.DefineFun(
      "pow", +[](double base, double exponent) { return std::pow(base, exponent); });
  parser.DefineFun(
      "floor", +[](double x) { return std::floor(x); });
  parser.DefineFun(
      "ceil", +[](double x) { return std::ceil(x); });
  parser.DefineFun(
      "round", +[](double x) { return std::round(x); });
  parser.DefineFun(
      "if", +[](double condition, double yes, double no) { return condition != 0 ? yes : no; });
}

/// Puts its number in the place of each MW("…") or MW('…').
void insertMolarMasses(std::string& code) {
  constexpr std::string_view call = "MW(";
  for (std::size_t at = code.find(call); at != std::string::npos; at = code.find(call, at + 1)) {
    const std::size_t open = code.find_first_not_of(' ', at + call.size());
    const bool quoted = open != std::string::npos && (code[open] == '"' || code[open] == '\'');
    const std::size_t close = quoted ? code.find(code[open], open + 1) : std::string::npos;
    const std::size_t end = close != std::string::npos ? code.find_first_not_of(' ', close + 1) : close;
    if (end == std::string::npos || code[end] != ')')
      throw std::invalid_argument("MW takes a chemical formula in quotes, as in MW('NaOH')");
    const std::string compound = code.substr(open + 1, close - open - 1);
    try {
      code.replace(at, end + 1 - at, fmt::format("({})", molarMassOf(compound)));
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument(fmt::format("MW(\"{:.80}\"): {}", compound, error.what()));
    }
  }
}

/// muParser would take a lone = as an assignment.
bool hasAssignment(std::string_view code) {
  for (std::size_t at = 0; at < code.size(); ++at) {
    if (code[at] == '=' && !code.substr(at).starts_with("==")) return true;
    if (code.substr(at + 1).starts_with('=') && std::string_view("=<>!").find(code[at]) != std::string_view::npos) ++at;
  }
  return false;
}

std::string explain(const mu::ParserError& error, std::span<const std::string> references) {
  std::string token = error.GetToken().substr(0, error.GetToken().find_first_of(" (", 1));
  for (std::size_t i = 0; i < references.size(); ++i) {
    if (token == fmt::format("v_{}", i)) token = references[i];
  }
  switch (error.GetCode()) {
    case mu::ecUNEXPECTED_EOF:
    case mu::ecEMPTY_EXPRESSION:
      return "it ends too soon";
    case mu::ecMISSING_PARENS:
      return "a bracket is not closed";
    case mu::ecTOO_FEW_PARAMS:
    case mu::ecTOO_MANY_PARAMS:
      return fmt::format("{}() has the wrong number of arguments", token);
    case mu::ecUNASSIGNABLE_TOKEN:
      return fmt::format("\"{}\" is not a known function or operator", token);
    default:
      return token.empty() ? "it is not well formed" : fmt::format("\"{}\" is out of place", token);
  }
}

}  // namespace

struct Expression::Compiled {
  std::mutex mutex;  // the parser evaluates on a stack of its own
  mu::Parser parser;
  std::vector<double> inputs;
};

Expression::Expression(std::string_view text) : compiled_(std::make_unique<Compiled>()) {
  if (text.size() > limits::formulaLength) {
    throw std::invalid_argument(fmt::format("a formula may have {} characters at most", limits::formulaLength));
  }
  // Tags hold dots, spaces and any script, so the parser is given plain names in their place.
  std::string code;
  std::size_t copied = 1;
  for (const FormulaReference& reference : findReferences(text)) {
    const std::size_t index = std::find(references_.begin(), references_.end(), reference.tag) - references_.begin();
    if (index == references_.size()) references_.push_back(reference.tag);
    code += fmt::format("{} v_{} ", text.substr(copied, reference.begin - copied), index);
    copied = reference.end;
  }
  code += text.substr(copied);
  for (std::size_t at = code.find(" ("); at != std::string::npos; at = code.find(" (")) code.erase(at, 1);
  insertMolarMasses(code);
  if (hasAssignment(code)) throw std::invalid_argument("= stands only at the start; to compare, write ==");

  mu::Parser& parser = compiled_->parser;
  compiled_->inputs.assign(references_.size(), 1);
  try {
    addFunctions(parser);
    parser.EnableOptimizer(false);  // folding constants would hide a division by zero
    for (std::size_t i = 0; i < references_.size(); ++i)
      parser.DefineVar(fmt::format("v_{}", i), &compiled_->inputs[i]);
    parser.SetExpr(code);
    parser.Eval();
  } catch (const mu::ParserError& error) {
    throw std::invalid_argument(explain(error, references_));
  }
  if (parser.GetNumResults() != 1)
    throw std::invalid_argument("a comma only separates arguments; decimals take a point");
}

Expression::~Expression() = default;

Expression::Outcome Expression::evaluate(std::span<const double> referenceValues) const {
  const std::lock_guard lock(compiled_->mutex);
  std::copy(referenceValues.begin(), referenceValues.end(), compiled_->inputs.begin());
  std::feclearexcept(FE_DIVBYZERO | FE_INVALID);
  const double value = compiled_->parser.Eval();
  if (std::fetestexcept(FE_DIVBYZERO) != 0) return {NAN, "has a division by zero, or the logarithm of zero"};
  if (std::fetestexcept(FE_INVALID) != 0 || std::isnan(value)) {
    return {NAN, "has no value: a division of zero by zero, or a root or logarithm of a negative number"};
  }
  return std::isfinite(value) ? Outcome{value, ""} : Outcome{NAN, "gives a number too large to hold"};
}

}  // namespace gibbsflow
