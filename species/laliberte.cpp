#include "species/laliberte.hpp"

#include <cmath>

namespace gibbsflow::laliberte {
namespace {

constexpr Solute table[]{
    {Component::hydroxide,
     {319.020509469838, 528.592358475315, -0.102197896602724, 0.0003504207064155, 765.970470238438},
     {4.0, 120.0, 0.502885546184013},
     {448.457566713375, 0.008714524089831, -431.97212334697, 0.0160144202049452, 104.011738670148, 4.64493684488816},
     {12.5, 70.0, 0.56}},
    {Component::aluminate,
     {-42.8778436531619, 200.054540406384, 10.0093292764999, 0.0846053773738101, 2248.96510654738},
     {22.0, 90.0, 0.380060255901169},
     {285.167969325647, 4.55515153998458, 5.28152484865231, 0.0103814784472959, 1374622.51194174, 13.7479925507093},
     {22.0, 75.0, 0.995357873764107}},
    {Component::carbonate,
     {5.454865434e-07, 1.721549294e-07, -0.0825850207323492, 0.0016882294978341, 4705.39822185746},
     {0.0, 100.14, 0.209376238305078},
     {27.6831996816743, 1.56324040665499, 6.80529471973068, 0.0150777050822261, 22452.3440720574, 28.2362397327323},
     {20.0, 90.0, 0.308548927307129}},
    {Component::chloride,
     {-0.0032411222365514, 0.0636354335906616, 1.01371399467365, 0.0145951015210159, 3317.34854426537},
     {0.0, 140.0, 0.26589930421877},
     {16.221788633396, 1.32293086770011, 1.48485985010431, 0.0074691255965737, 30.7802007540575, 2.05826852322558},
     {5.0, 154.0, 0.264456748962402}},
    {Component::sulphate,
     {4.4502544949e-06, 9.1208651962e-06, 0.0840358370073922, 0.0046576752538179, 4349.50513887423},
     {0.0, 125.0, 0.325190633645995},
     {26.519030558821, 1.57461388862123, 3.49662845657778, 0.0103879555384097, 106.225284686677, 2.97377111982723},
     {15.0, 150.0, 0.331293819357543}},
};

}  // namespace

std::span<const Solute> solutes() {
  return table;
}

double massFraction(const Liquor& liquor, Component solute) {
  const double mass = liquor.mass();
  const double others = solute == Component::carbonate ? liquor[Component::oxalate] + liquor[Component::organics] : 0;
  return mass > 0 ? (liquor[solute] + others) / mass : 0;
}

double solutesFraction(const Liquor& liquor) {
  const double mass = liquor.mass();
  return mass > 0 ? std::fmax(1 - liquor[Component::water] / mass, 0) : 0;
}

// 1/ρ = (1 − W)/ρw + Σ w (W + c2 + c3 t)/((c0 W + c1) exp(1e-6 (t + c4)²))
double density(const Liquor& liquor, double temperature) {
  const double t = temperature;
  const double water =
      (((((-2.8054253e-10 * t + 1.0556302e-7) * t - 4.6170461e-5) * t - 0.0079870401) * t + 16.945176) * t +
       999.83952) /
      (1 + 0.01687985 * t);
  const double all = solutesFraction(liquor);
  double volume = (1 - all) / water;
  for (const Solute& solute : table) {
    const double w = massFraction(liquor, solute.component);
    const auto& [c0, c1, c2, c3, c4] = solute.density;
    if (w != 0) volume += w * (all + c2 + c3 * t) / ((c0 * all + c1) * std::exp(1e-6 * (t + c4) * (t + c4)));
  }
  return 1e-3 / volume;
}

// μ = μw^(1 − W) Π [exp((v1 W^v2 + v3)/(v4 t + 1))/(v5 W^v6 + 1)]^w
double viscosity(const Liquor& liquor, double temperature) {
  const double t = temperature;
  const double all = solutesFraction(liquor);
  double logarithm = (1 - all) * std::log((t + 246) / ((0.05594 * t + 5.2842) * t + 137.37));
  for (const Solute& solute : table) {
    const double w = massFraction(liquor, solute.component);
    const auto& [v1, v2, v3, v4, v5, v6] = solute.viscosity;
    if (w != 0) logarithm += w * ((v1 * std::pow(all, v2) + v3) / (v4 * t + 1) - std::log1p(v5 * std::pow(all, v6)));
  }
  return std::exp(logarithm);
}

}  // namespace gibbsflow::laliberte
