#include "core/model/parameters/display_units.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/messages/suggest.hpp"
#include "core/model/project/json.hpp"
#include "core/model/project/project.hpp"

namespace gibbsflow {
namespace {

std::string symbolFor(std::string_view spelling) {
  std::string symbol(spelling);
  if (symbol.starts_with("deg")) symbol.replace(0, 3, "°");
  if (symbol.starts_with("um")) symbol.replace(0, 1, "µ");
  if (const std::size_t cube = symbol.find('3'); cube != std::string::npos) symbol.replace(cube, 1, "³");
  if (const std::size_t square = symbol.find('2'); square != std::string::npos) symbol.replace(square, 1, "²");
  return symbol;
}

const Value& choicesOf(const Project& project) {
  static const Value none;
  const Value* written = project.root().find("display_units");
  return written != nullptr ? *written : none;
}

}  // namespace

const std::vector<DisplayUnits::Kind>& DisplayUnits::kinds() {
  static const std::vector<Kind> all{
      {"temperature", &dim::temperature, {"degC", "degF", "K"}, "degF"},
      {"mass_flow", &dim::massFlow, {"t/h", "t/d", "t/y", "kg/h", "kg/s", "g/h", "st/h", "st/d", "lb/h"}, "st/h"},
      {"volume_flow", &dim::volumeFlow, {"m3/h", "m3/d", "kL/h", "L/s", "L/min", "L/h", "gpm", "ft3/min"}, "gpm"},
      {"volume", &dim::volume, {"m3", "ML", "kL", "L", "gal", "ft3"}, "gal"},
      {"concentration", &dim::concentration, {"g/L", "kg/m3", "lb/ft3", "lb/gal"}, "g/L"},
      {"size", &dim::size, {"um", "mm", "in"}, "um"},
      {"length", &dim::length, {"m", "cm", "mm", "ft", "in"}, "ft"},
      {"time", &dim::time, {"h", "d", "min", "s"}, "h"},
      {"growth_rate", &dim::growthRate, {"um/h", "um/min", "nm/s"}, "um/h"},
      {"power", &dim::power, {"kW", "MW", "GJ/h", "hp", "MMBtu/h"}, "MMBtu/h"},
      {"conductance", &dim::conductance, {"kW/K", "MW/K", "Btu/h/F"}, "Btu/h/F"},
      {"specific_energy", &dim::specificEnergy, {"kJ/kg", "kWh/t", "Btu/lb"}, "Btu/lb"},
      {"pressure", &dim::pressure, {"kPa", "bar", "psi"}, "psi"},
      {"velocity", &dim::velocity, {"m/s", "ft/s", "ft/min"}, "ft/s"},
      {"specific_surface", &dim::specificSurface, {"m2/g", "cm2/g", "m2/kg"}, "m2/g"},
  };
  return all;
}

ShownUnit DisplayUnits::spelt(std::string_view spelling, const Dimension& dimension) {
  const auto unit = std::ranges::find(dimension.others, spelling, &UnitOfMeasure::symbol);
  if (unit == dimension.others.end()) return {std::string(dimension.unit), std::string(dimension.symbol)};
  return {std::string(spelling), symbolFor(spelling), unit->scale, unit->offset};
}

DisplayUnits::DisplayUnits(const Project& project) {
  const Value& written = choicesOf(project);
  const bool us = written.find("set") != nullptr && written.find("set")->text() == "us";
  for (const Kind& kind : kinds()) {
    const Value* own = written.find(kind.key);
    const std::string_view spelling = own != nullptr ? std::string_view(own->text())
                                      : us           ? kind.us
                                                     : kind.choices.front();
    if (spelling != kind.choices.front()) chosen_.emplace_back(kind.dimension, spelt(spelling, *kind.dimension));
  }
}

void DisplayUnits::check(const Project& project) {
  std::vector<std::string> keys{"set"};
  for (const Kind& kind : kinds()) keys.emplace_back(kind.key);
  for (const auto& [key, value, keySpan] : choicesOf(project).members()) {
    const auto kind = std::ranges::find(kinds(), key, &Kind::key);
    if (key != "set" && kind == kinds().end()) {
      throw InputError("display_units." + key, fmt::format("unknown key \"{}\"{}", key, suggestOrList(key, keys)),
                       project.placeOf(keySpan));
    }
    const std::vector<std::string> allowed = key == "set"
                                                 ? std::vector<std::string>{"metric", "us"}
                                                 : std::vector<std::string>(kind->choices.begin(), kind->choices.end());
    if (std::ranges::count(allowed, value.text()) > 0) continue;
    throw InputError("display_units." + key,
                     fmt::format("{:.80} is not one of {}", inlineJson(value), listInWords(allowed, "or")),
                     project.placeOf(value.span));
  }
}

ShownUnit DisplayUnits::of(const Dimension& dimension) const {
  if (&dimension == &dim::temperatureDifference && of(dim::temperature).scale != 1)
    return ofDifference(dim::temperature);
  const auto chosen = std::ranges::find(chosen_, &dimension, &decltype(chosen_)::value_type::first);
  return chosen != chosen_.end() ? chosen->second : spelt("", dimension);
}

ShownUnit DisplayUnits::ofDifference(const Dimension& dimension) const {
  ShownUnit unit = of(dimension);
  unit.offset = 0;
  return unit;
}

ShownUnit DisplayUnits::ofSymbol(std::string_view symbol) const {
  for (const auto& [dimension, unit] : chosen_) {
    if (dimension->symbol == symbol) return unit;
  }
  return {std::string(symbol), std::string(symbol)};
}

}  // namespace gibbsflow
