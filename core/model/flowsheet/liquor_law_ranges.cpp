#include "core/model/flowsheet/liquor_law_ranges.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/model/formulas/formulas.hpp"
#include "species/laliberte.hpp"
#include "species/solubility.hpp"

namespace gibbsflow {
namespace {

// No source states these, so they are our own choice.
constexpr double pitzerHighestTemperature = 100;
constexpr double pitzerHighestMolality = 6;
constexpr double rosenbergHealyLowestTemperature = 40;
constexpr double rosenbergHealyHighestTemperature = 175;
constexpr double rosenbergHealyHighestCaustic = 400;
constexpr double mulloyDonaldsonHighestTemperature = 200;
constexpr double mulloyDonaldsonHighestSoda = 600;

/// A stream or a vessel's contents.
struct Spot {
  std::string_view name;
  const Stream* stream;
  bool vessel = false;
};

/// What is amiss with a law in one place.
struct Doubt {
  std::string_view model;
  std::string why;  // empty if nothing is
  bool noValue = false;
};

/// Keeps the first limit that is passed.
class Limits {
 public:
  explicit Limits(std::string_view model) : doubt_{model} {}

  Limits& check(std::string_view what, double value, double low, double high, std::string_view unit) {
    constexpr double rounding = 1e-9;
    const bool under = value < low - rounding * std::abs(low);
    if (doubt_.why.empty() && (under || value > high + rounding * std::abs(high))) {
      doubt_.why = fmt::format("{} is {:.4g} {}, {} {:.4g} {}", what, value, unit, under ? "below" : "above",
                               under ? low : high, unit);
    }
    return *this;
  }
  Limits& temperature(double value, double low, double high) {
    return check("the temperature", value, low, high, "°C");
  }
  const Doubt& doubt() const { return doubt_; }

 private:
  Doubt doubt_;
};

Doubt ofFormula(const LiquorFormula& formula, const LiquorProperties& liquor, double temperature) {
  const double caustic = liquor.assay().caustic;
  if (!formula.value(liquor, temperature))
    return {"formula", fmt::format("at {:.4g} °C and C = {:.4g} g/L", temperature, caustic), true};
  return Limits("the formula")
      .temperature(temperature, formula.lowestTemperature, formula.highestTemperature)
      .check("C", caustic, formula.lowestCaustic, formula.highestCaustic, "g/L")
      .doubt();
}

Limits ofLaliberte(laliberte::Fitted laliberte::Solute::*range, const Liquor& liquor, double temperature) {
  Limits limits("laliberte");
  for (const laliberte::Solute& solute : laliberte::solutes()) {
    const double fraction = laliberte::massFraction(liquor, solute.component);
    if (!(fraction > 0)) continue;
    const laliberte::Fitted& fitted = solute.*range;
    const std::string_view name = compoundOf(solute.component).formula;
    limits
        .check(fmt::format("with {}, the temperature", name), temperature, fitted.lowestTemperature,
               fitted.highestTemperature, "°C")
        .check(name, 100 * fraction, 0, 100 * fitted.highestFraction, "% by mass");
  }
  return limits;
}

Doubt ofSolubility(const LiquorLaws& laws, const LiquorProperties& liquor, double temperature) {
  const double caustic = liquor.assay().caustic;
  const SolubilityModel model = laws.solubility.model;
  if (!(caustic > 0)) return {};
  if (model == SolubilityModel::formula) return ofFormula(laws.solubility.formula, liquor, temperature);
  if (model == SolubilityModel::pitzer || caustic < strongCaustic) {
    Limits limits(model == SolubilityModel::pitzer ? "pitzer" : "pitzer, which serves for weak liquor,");
    limits.temperature(temperature, 0, pitzerHighestTemperature)
        .check("the caustic", molalitiesOf(liquor.liquor()).caustic, 0, pitzerHighestMolality, "mol/kg");
    if (model == SolubilityModel::pitzer || caustic <= weakCaustic || !limits.doubt().why.empty())
      return limits.doubt();
  }
  return Limits("rosenberg_healy")
      .temperature(temperature, rosenbergHealyLowestTemperature, rosenbergHealyHighestTemperature)
      .check("C", caustic, 0, rosenbergHealyHighestCaustic, "g/L")
      .doubt();
}

Doubt ofDensity(const LiquorLaws& laws, const LiquorProperties& liquor, double temperature) {
  if (laws.density.model == DensityModel::formula) {
    const Doubt atAssay = ofFormula(laws.density.formula, liquor, assayTemperature);
    return atAssay.noValue ? atAssay : ofFormula(laws.density.formula, liquor, temperature);
  }
  if (laws.density.model == DensityModel::laliberte)
    return ofLaliberte(&laliberte::Solute::densityRange, liquor.liquor(), temperature).doubt();
  return Limits("mulloy_donaldson")
      .temperature(temperature, 0, mulloyDonaldsonHighestTemperature)
      .check("S", liquor.assay().soda(), 0, mulloyDonaldsonHighestSoda, "g/L")
      .doubt();
}

Doubt ofViscosity(const LiquorLaws& laws, const LiquorProperties& liquor, double temperature) {
  if (laws.viscosity.model == ViscosityModel::formula) return ofFormula(laws.viscosity.formula, liquor, temperature);
  const double solutes = liquor.liquor()[Component::aluminate] > 0 ? laliberte::solutesFraction(liquor.liquor()) : 0;
  Limits runaway("laliberte");
  runaway.check("its aluminate term runs away, as the sum of solutes", 100 * solutes, 0,
                100 * laliberte::mostSolutesWithAluminate, "% by mass");
  if (!runaway.doubt().why.empty()) return runaway.doubt();
  return ofLaliberte(&laliberte::Solute::viscosityRange, liquor.liquor(), temperature).doubt();
}

struct Law {
  std::string_view key;
  Doubt (*judge)(const LiquorLaws&, const LiquorProperties&, double temperature);
  bool shapesStreams;  // and not only what happens in vessels
};

constexpr Law solubilityLaw{"solubility", ofSolubility, false};
constexpr Law densityLaw{"density", ofDensity, true};
constexpr Law viscosityLaw{"viscosity", ofViscosity, false};

std::string tagOf(const Law& law) {
  return fmt::format("{}.{}", liquorLawsName, law.key);
}

/// Names the first place, unless a later one is worse.
std::optional<Message> judge(const Law& law, const LiquorLaws& laws, std::span<const Spot> spots) {
  const Spot* named = nullptr;
  Doubt worst;
  int count = 0;
  for (const Spot& spot : spots) {
    if (!(spot.stream->liquor.mass() > 0)) continue;
    Doubt doubt = law.judge(laws, LiquorProperties(spot.stream->liquor, laws), spot.stream->temperature);
    if (doubt.why.empty()) continue;
    ++count;
    if (named != nullptr && (worst.noValue || !doubt.noValue)) continue;
    named = &spot;
    worst = std::move(doubt);
  }
  if (named == nullptr) return std::nullopt;
  if (worst.noValue) {
    const bool matters = named->vessel || law.shapesStreams;
    return Message{matters ? Severity::error : Severity::warning, tagOf(law),
                   fmt::format("the formula gives no possible {} in \"{}\", {}{}", law.key, named->name, worst.why,
                               matters ? "" : ", so the default law stands in there")};
  }
  return Message{
      Severity::warning, tagOf(law),
      fmt::format("{} is used outside its range in \"{}\"{}: {}", worst.model, named->name,
                  count == 1 ? "" : fmt::format(" and {} other place{}", count - 1, count > 2 ? "s" : ""), worst.why)};
}

/// A state of a flowsheet, and the places in it.
struct State {
  const Flowsheet& flowsheet;
  std::span<const Stream> streams;
  std::span<const UnitReport> reports;

  Spot stream(std::size_t index) const { return {flowsheet.streams()[index].name, &streams[index]}; }
  Spot vessel(std::size_t unit) const { return {flowsheet.units()[unit].name, &*reports[unit].contents, true}; }

  /// Vessels first, since that is where the laws decide most.
  std::vector<Spot> everywhere() const {
    std::vector<Spot> spots;
    for (std::size_t unit = 0; unit < reports.size(); ++unit) {
      if (reports[unit].contents) spots.push_back(vessel(unit));
    }
    for (std::size_t index = 0; index < streams.size(); ++index) spots.push_back(stream(index));
    return spots;
  }

  void addIfViscosity(const Tag& tag, std::vector<Spot>& spots) const {
    const bool viscous = tag.kind == Tag::Kind::result
                             ? std::ranges::count(reports[tag.index].viscousResults, splitTag(tag.text).path) > 0
                             : tag.query.property != nullptr && tag.dimension == &dim::viscosity;
    const bool inVessel = tag.kind != Tag::Kind::stream;
    if (!viscous || (inVessel && !reports[tag.index].contents)) return;
    const Spot spot = inVessel ? vessel(tag.index) : stream(tag.index);
    if (std::ranges::count(spots, spot.stream, &Spot::stream) == 0) spots.push_back(spot);
  }

  std::vector<Spot> whereViscosityMatters() const {
    std::vector<Spot> spots;
    for (std::size_t unit = 0; unit < reports.size(); ++unit) {
      if (reports[unit].usesViscosity && reports[unit].contents) spots.push_back(vessel(unit));
    }
    for (const Formula& formula : flowsheet.formulas().all()) {
      for (const Formula::Input& input : formula.inputs) {
        if (formula.use.active) addIfViscosity(input.tag, spots);
      }
    }
    for (const Controller& controller : flowsheet.controllers()) addIfViscosity(controller.target, spots);
    return spots;
  }
};

}  // namespace

std::vector<Message> doubtsOfLiquorLaws(const Flowsheet& flowsheet, std::span<const Stream> streams,
                                        std::span<const UnitReport> reports) {
  const State state{flowsheet, streams, reports};
  const LiquorLaws& laws = flowsheet.laws();
  const std::vector<Spot> everywhere = state.everywhere();
  std::vector<Message> messages;
  for (const std::optional<Message>& message :
       {judge(solubilityLaw, laws, everywhere), judge(densityLaw, laws, everywhere),
        judge(viscosityLaw, laws, state.whereViscosityMatters())}) {
    if (message) messages.push_back(*message);
  }
  return messages;
}

std::vector<Message> doubtsOfAskedViscosity(const Flowsheet& flowsheet, std::span<const Stream> streams,
                                            std::span<const UnitReport> reports, std::span<const Tag> asked) {
  const State state{flowsheet, streams, reports};
  std::vector<Spot> spots;
  for (const Tag& tag : asked) state.addIfViscosity(tag, spots);
  for (Spot& spot : spots) spot.vessel = false;  // no result depends on it
  const std::optional<Message> message = judge(viscosityLaw, flowsheet.laws(), spots);
  if (!message || judge(viscosityLaw, flowsheet.laws(), state.whereViscosityMatters())) return {};
  return {*message};
}

}  // namespace gibbsflow
