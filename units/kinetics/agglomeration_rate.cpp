#include "units/kinetics/agglomeration_rate.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "units/common.hpp"
#include "units/kinetics/local_shear.hpp"

namespace gibbsflow {
namespace {

AgglomerationRate supersaturation(Parameters& in) {
  const double k = in.number(Number("constant", dim::perHour, "Rate at σ = 1").atLeast(0).byDefault(140));
  const double n =
      in.number(Number("order", dim::none, "Exponent of the supersaturation σ").between(0, 20).byDefault(4));
  return {[=](const Conditions& at, double /*growthRate*/, const Agitation* /*agitation*/) {
    return k * raised(at.supersaturation, n);
  }};
}

/// β4 over temperature, and perhaps shear rate: linear between the points, and held at the edges beyond them.
struct Beta4Table {
  std::vector<double> temperatures{0};
  std::vector<double> shearRates;
  std::vector<std::vector<double>> values{{1}};  // a row to each temperature

  double at(double temperature, const Agitation* agitation) const {
    const Interpolation row(temperatures, temperature);
    if (shearRates.empty()) return std::lerp(values[row.low][0], values[row.high][0], row.share);
    const auto atShear = [&](double shearRate) {
      const Interpolation column(shearRates, shearRate);
      return std::lerp(column.of(values[row.low]), column.of(values[row.high]), row.share);
    };
    if (!agitation->flow) return atShear(agitation->shearRate());
    // It is the rate, which goes as 1/β4, that adds up over the vessel.
    double inverse = 0;
    for (const LocalShear& shear : localShears(*agitation)) inverse += shear.share / atShear(shear.rate);
    return 1 / inverse;
  }

  std::string doubtOverFlow(const Agitation& agitation) const {
    constexpr double tolerated = 0.25;  // some part of any vessel is calmer than any table
    double outside = 0;
    for (const LocalShear& shear : localShears(agitation))
      outside += shear.rate < shearRates.front() || shear.rate > shearRates.back() ? shear.share : 0;
    if (outside <= tolerated) return {};
    return fmt::format(
        "in {:.0f} % of the vessel the shear lies outside the beta4 table, which spans {:.4g} to {:.4g} 1/s, "
        "so its edge is used",
        100 * outside, shearRates.front(), shearRates.back());
  }

  std::string doubt(const Conditions& conditions, const Agitation* agitation) const {
    const auto outside = [](const std::vector<double>& points, double value, std::string_view unit) {
      if (value >= points.front() && value <= points.back()) return std::string();
      return fmt::format("{:.4g} {} lies outside the beta4 table, which spans {:.4g} to {:.4g} {}, so its edge is used",
                         value, unit, points.front(), points.back(), unit);
    };
    std::string byTemperature = outside(temperatures, conditions.temperature, "°C");
    if (!byTemperature.empty() || shearRates.empty()) return byTemperature;
    return agitation->flow ? doubtOverFlow(*agitation) : outside(shearRates, agitation->shearRate(), "1/s");
  }
};

Beta4Table readTable(Parameters in) {
  Beta4Table table{in.numbers(temperatureParameter("temperature", "Rising temperatures"), {60, 85}), {}, {}};
  const bool overShear = in.given("shear_rate");
  in.when(!overShear, "without shear_rate", [&] {
    for (const double value : in.numbers(Number("values", dim::none, "β4 at each temperature").above(0), {0.03, 0.015}))
      table.values.push_back({value});
  });
  in.when(overShear, "with shear_rate", [&] {
    table.shearRates = in.numbers(
        Number("shear_rate", dim::perSecond, "Rising shear rates; the tank's comes from its agitation").atLeast(0),
        {350, 1000});
    table.values = in.rows(
        Number("values", dim::none, "β4: a row to each temperature, and in it a value to each shear rate").above(0),
        {{0.03, 0.06}, {0.015, 0.03}});
  });
  const auto rowFits = [&](const std::vector<double>& row) {
    return requireCount(in, "values", row.size(), table.shearRates.size(), "shear rate");
  };
  const bool usable = requireRising(in, "temperature", table.temperatures, 2) &&
                      requireCount(in, "values", table.values.size(), table.temperatures.size(), "temperature") &&
                      (!overShear || (requireRising(in, "shear_rate", table.shearRates, 2) &&
                                      std::all_of(table.values.begin(), table.values.end(), rowFits)));
  return usable ? table : Beta4Table();
}

/// Particles are cemented by what grows between them, and β4 measures how much that takes (Ilievski and Livk).
AgglomerationRate growth(Parameters& in) {
  const double n = in.number(Number("order", dim::none, "Exponent of the growth rate G").between(0, 20).byDefault(1));
  const bool tabulated = in.isGroup("beta4");
  Beta4Table table;
  in.when(!tabulated, "as one value", [&] {
    table.values = {
        {in.number(Number("beta4", dim::none, "β4: a number, a formula, or a table").above(0).example(0.02))}};
  });
  in.when(tabulated, "as a table",
          [&] { table = readTable(in.group("beta4", "β4 over temperature, or over temperature and shear rate")); });
  AgglomerationRate law{[=](const Conditions& at, double growthRate, const Agitation* agitation) {
    return raised(growthRate, n) / table.at(at.temperature, agitation);
  }};
  if (tabulated)
    law.doubt = [table](const Conditions& at, const Agitation* agitation) { return table.doubt(at, agitation); };
  law.needsAgitation = !table.shearRates.empty();
  return law;
}

AgglomerationRate constant(Parameters& in) {
  const double k = in.number(Number("constant", dim::perHour, "Rate").atLeast(0).example(0.2));
  return {[k](const Conditions& /*at*/, double /*growthRate*/, const Agitation* /*agitation*/) { return k; }};
}

AgglomerationRate mumtaz(Parameters& in) {
  const Cementation law = readCementation(in);
  return {.rate = [law](const Conditions& /*at*/, double /*growthRate*/,
                        const Agitation* agitation) { return 3600 * law.observed(*agitation); },
          .doubt = [law](const Conditions& /*at*/,
                         const Agitation* agitation) { return agitation->flow ? particleDoubt(law, *agitation) : ""; },
          .needsAgitation = true,
          .perPair = true};
}

constexpr Model<AgglomerationRate> models[]{
    {"supersaturation", "constant · σ^order", supersaturation},
    {"growth", "G^order/beta4", growth},
    {"constant", "A given rate or formula", constant},
    {"mumtaz", "3600 β0 in m³/h, from the agitation; fitted for calcium oxalate, not gibbsite", mumtaz},
};

}  // namespace

AgglomerationRate readAgglomerationRate(Parameters& in) {
  return in.model(models);
}

}  // namespace gibbsflow
