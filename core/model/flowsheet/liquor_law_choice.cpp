#include "core/model/flowsheet/liquor_law_choice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/messages/suggest.hpp"
#include "core/model/formulas/expression.hpp"
#include "core/model/parameters/reading.hpp"

namespace gibbsflow {
namespace {

/// Each law may read those before it.
enum class Property { composition, density, solubility, viscosity };

struct LiquorTag {
  std::string_view key;
  Property needs;
  double (*read)(const LiquorProperties&, double temperature);
};

template <auto Read>
constexpr LiquorTag assayTag(std::string_view key) {
  return {key, Property::composition,
          [](const LiquorProperties& liquor, double) -> double { return std::invoke(Read, liquor.assay()); }};
}

constexpr LiquorTag liquorTags[]{
    {"temperature", Property::composition, [](const LiquorProperties&, double t) { return t; }},
    assayTag<&Assay::alumina>("alumina"),
    assayTag<&Assay::caustic>("caustic"),
    assayTag<&Assay::soda>("soda"),
    assayTag<[](const Assay& a) { return (a.caustic > 0) ? a.alumina / a.caustic : 0; }>("a_c"),
    assayTag<[](const Assay& a) { return (a.soda() > 0) ? a.caustic / a.soda() : 1; }>("c_s"),
    assayTag<&Assay::chloride>("nacl"),
    assayTag<&Assay::sulphate>("na2so4"),
    assayTag<&Assay::oxalate>("oxalate"),
    assayTag<&Assay::toc>("toc"),
    {"liquor_density", Property::density, [](const LiquorProperties& l, double t) { return 1000 * l.density(t); }},
    {"saturation", Property::solubility, [](const LiquorProperties& l, double t) { return l.saturation(t); }},
};

/// One law of the group, and what its formula may give, in the user's unit.
struct LawDeclaration {
  std::string_view key;
  Property property;
  std::string_view help;
  std::string_view formulaHelp;
  double least;
  double most;
  double scale = 1;  ///< to the unit of LiquorProperties
};

constexpr LawDeclaration solubilityLaw{
    "solubility",
    Property::solubility,
    "A*, the alumina that a liquor holds at saturation",
    "A* in g/L, from temperature, caustic, soda, c_s, toc, nacl, na2so4, oxalate and your variables",
    0,
    1e4};
constexpr LawDeclaration densityLaw{
    "density",
    Property::density,
    "Of the liquor; it also converts every g/L",
    "In kg/m³, from temperature, alumina, caustic, soda, toc, nacl, na2so4, oxalate and your variables",
    500,
    2000,
    1e-3};
constexpr LawDeclaration viscosityLaw{
    "viscosity",
    Property::viscosity,
    "Of the liquor, without its solids",
    "In mPa·s, from temperature, alumina, caustic, soda, toc, liquor_density and your variables",
    1e-3,
    1e6};

struct FormulaInput {
  const LiquorTag* tag = nullptr;
  double constant = 0;
};

FormulaInput findInput(Parameters& in, const LawDeclaration& law, const std::string& reference,
                       const ProjectConstant& constant) {
  const auto* tag = std::ranges::find(liquorTags, reference, &LiquorTag::key);
  const bool ofLiquor = tag != std::end(liquorTags) && tag->needs < law.property;
  if (const std::optional<double> own = constant(law.key, reference)) {
    if (ofLiquor)
      in.warn("formula",
              fmt::format("\"{}\" reads the project's variable of that name, and not the liquor's", reference));
    return {nullptr, *own};
  }
  if (ofLiquor) return {tag};
  std::vector<std::string> known;
  for (const LiquorTag& each : liquorTags) {
    if (each.needs < law.property) known.emplace_back(each.key);
  }
  in.refuse("formula", fmt::format("it cannot read \"{}\", but only variables, parameters and the liquor's {}{}",
                                   reference, listInWords(known), suggest(reference, known)));
  return {};
}

void readFittedRange(Parameters in, LiquorFormula& formula) {
  const auto limit = [&in](std::string_view key, const Dimension& dimension, std::string_view help, double example,
                           double& value) {
    value = in.optionalNumber(Number(key, dimension, help).atLeast(0).example(example)).value_or(value);
  };
  limit("min_temperature", dim::temperature, "Lowest temperature", 55, formula.lowestTemperature);
  limit("max_temperature", dim::temperature, "Highest temperature", 85, formula.highestTemperature);
  limit("min_caustic", dim::concentration, "Lowest C", 200, formula.lowestCaustic);
  limit("max_caustic", dim::concentration, "Highest C", 280, formula.highestCaustic);
  if (formula.lowestTemperature > formula.highestTemperature)
    in.refuse("max_temperature", "it must be at least min_temperature");
  if (formula.lowestCaustic > formula.highestCaustic) in.refuse("max_caustic", "it must be at least min_caustic");
}

LiquorFormula readFormula(Parameters& in, const LawDeclaration& law, const ProjectConstant& constant) {
  const std::string text = in.text("formula", law.formulaHelp);
  LiquorFormula formula{[](const LiquorProperties&, double) { return std::optional<double>(); }};
  readFittedRange(in.group("range", "What the formula was fitted to; outside it there is a warning"), formula);
  if (!in.given("formula")) return formula;
  std::shared_ptr<const Expression> expression;
  try {
    expression = std::make_shared<Expression>(text.starts_with('=') ? text : "=" + text);
  } catch (const std::invalid_argument& error) {
    in.refuse("formula", error.what());
    return formula;
  }
  std::vector<FormulaInput> inputs;
  for (const std::string& reference : expression->references())
    inputs.push_back(findInput(in, law, reference, constant));
  formula.value = [expression, inputs, law](const LiquorProperties& liquor, double temperature) {
    std::vector<double> values(inputs.size());
    std::ranges::transform(inputs, values.begin(), [&](const FormulaInput& input) {
      return input.tag != nullptr ? input.tag->read(liquor, temperature) : input.constant;
    });
    const double value = expression->evaluate(values).value;
    return value >= law.least && value <= law.most ? std::optional(law.scale * value) : std::nullopt;
  };
  return formula;
}

/// `published` follows the order of `Model`, whose last is the formula.
template <typename Model>
LiquorLaw<Model> readLaw(Parameters& laws, const LawDeclaration& declared, std::vector<Choice> published,
                         const Range& factors, const ProjectConstant& constant) {
  Parameters in = laws.group(declared.key, declared.help);
  published.push_back({"formula", "Your plant's own correlation"});
  LiquorLaw<Model> law{static_cast<Model>(in.choice("model", "Which law applies", std::move(published)))};
  in.when(law.model == Model::formula, "with model formula",
          [&] { law.formula = readFormula(in, declared, constant); });
  Number factor = Number("factor", dim::none, "Multiplies the law, for tuning").byDefault(1);
  factor.range = factors;
  law.factor = in.number(factor);
  return law;
}

}  // namespace

LiquorLaws declareLiquorLaws(Parameters& in, const ProjectConstant& constant) {
  constexpr Range positive{.low = 0, .lowExcluded = true};
  return {readLaw<SolubilityModel>(
              in, solubilityLaw,
              {{"rosenberg_healy", "Rosenberg and Healy's, for 40 to 175 °C and C up to 400 g/L; pitzer below C = 100",
                "Rosenberg–Healy"},
               {"pitzer", "Wesolowski (1992), up to 100 °C and 6 mol of caustic per kg of water"}},
              positive, constant),
          readLaw<DensityModel>(
              in, densityLaw,
              {{"mulloy_donaldson", "Mulloy and Donaldson's, up to 200 °C and S = 600 g/L", "Mulloy–Donaldson"},
               {"laliberte", "Laliberté (2009), for 22 to 90 °C with aluminate", "Laliberté"}},
              {.low = 0.5, .high = 1.5}, constant),
          readLaw<ViscosityModel>(in, viscosityLaw,
                                  {{"laliberte", "Laliberté (2009), for 22 to 70 °C in Bayer liquor", "Laliberté"}},
                                  positive, constant)};
}

std::vector<Field> surveyLiquorLaws() {
  return surveyParameters([](Parameters& in) { declareLiquorLaws(in, {}); });
}

}  // namespace gibbsflow
