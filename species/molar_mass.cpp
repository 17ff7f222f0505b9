#include "species/molar_mass.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>
#include <vector>

#include "species/components.hpp"

namespace gibbsflow {
namespace {

struct Named {
  std::string_view name;
  double molarMass;
};

constexpr Named atomicWeights[]{
    {"H", 1.00794}, {"He", 4.0026}, {"Li", 6.94},   {"Be", 9.0122},   {"B", 10.81},   {"C", 12.0107},   {"N", 14.007},
    {"O", 15.9994}, {"F", 18.998},  {"Ne", 20.180}, {"Na", 22.98977}, {"Mg", 24.305}, {"Al", 26.98154}, {"Si", 28.085},
    {"P", 30.974},  {"S", 32.065},  {"Cl", 35.453}, {"Ar", 39.95},    {"K", 39.098},  {"Ca", 40.078},   {"Sc", 44.956},
    {"Ti", 47.867}, {"V", 50.942},  {"Cr", 51.996}, {"Mn", 54.938},   {"Fe", 55.845}, {"Co", 58.933},   {"Ni", 58.693},
    {"Cu", 63.546}, {"Zn", 65.38},  {"Ga", 69.723}, {"Ge", 72.630},   {"As", 74.922}, {"Se", 78.971},   {"Br", 79.904},
    {"Kr", 83.798}, {"Rb", 85.468}, {"Sr", 87.62},  {"Y", 88.906},    {"Zr", 91.224}, {"Nb", 92.906},   {"Mo", 95.95},
    {"Ru", 101.07}, {"Rh", 102.91}, {"Pd", 106.42}, {"Ag", 107.87},   {"Cd", 112.41}, {"In", 114.82},   {"Sn", 118.71},
    {"Sb", 121.76}, {"Te", 127.60}, {"I", 126.90},  {"Xe", 131.29},   {"Cs", 132.91}, {"Ba", 137.33},   {"La", 138.91},
    {"Ce", 140.12}, {"Pr", 140.91}, {"Nd", 144.24}, {"Sm", 150.36},   {"Eu", 151.96}, {"Gd", 157.25},   {"Tb", 158.93},
    {"Dy", 162.50}, {"Ho", 164.93}, {"Er", 167.26}, {"Tm", 168.93},   {"Yb", 173.05}, {"Lu", 174.97},   {"Hf", 178.49},
    {"Ta", 180.95}, {"W", 183.84},  {"Re", 186.21}, {"Os", 190.23},   {"Ir", 192.22}, {"Pt", 195.08},   {"Au", 196.97},
    {"Hg", 200.59}, {"Tl", 204.38}, {"Pb", 207.2},  {"Bi", 208.98},   {"Th", 232.04}, {"Pa", 231.04},   {"U", 238.03}};

constexpr Named otherNames[]{{"water", molarMass(Component::water)},
                             {"oxalate", molarMass(Component::oxalate)},
                             {"organics", molarMass(Component::organics)},
                             {"gibbsite", gibbsite.molarMass},
                             {gibbsite.formula, gibbsite.molarMass},
                             {"alumina", aluminaMolarMass},
                             {"Al2O3", aluminaMolarMass},
                             {"Na2O", sodiumOxideMolarMass},
                             {"C", carbonMolarMass}};

bool startsIn(std::string_view text, char first, char last) {
  return !text.empty() && text.front() >= first && text.front() <= last;
}

bool take(std::string_view& rest, std::string_view token) {
  const bool there = rest.starts_with(token);
  if (there) rest.remove_prefix(token.size());
  return there;
}

/// 1 if there is none.
double takeCount(std::string_view& rest) {
  if (!startsIn(rest, '1', '9')) return 1;
  double count = 0;
  for (; startsIn(rest, '0', '9'); rest.remove_prefix(1)) count = 10 * count + (rest.front() - '0');
  return count;
}

double takeElement(std::string_view& rest) {
  const std::string_view symbol = rest.substr(0, startsIn(rest.substr(1), 'a', 'z') ? 2 : 1);
  const auto* element = std::ranges::find(atomicWeights, symbol, &Named::name);
  if (element == std::end(atomicWeights)) throw std::invalid_argument(std::string(symbol) + " is not a known element");
  rest.remove_prefix(symbol.size());
  return element->molarMass;
}

/// Elements and bracketed groups, each with its count.
double takeCompound(std::string_view& rest) {
  std::vector<double> open{0};
  while (true) {
    if (take(rest, "(") || take(rest, "[")) {
      open.push_back(0);
      continue;
    }
    double mass = 0;
    if (open.size() > 1 && (take(rest, ")") || take(rest, "]"))) {
      mass = open.back();
      open.pop_back();
    } else if (startsIn(rest, 'A', 'Z')) {
      mass = takeElement(rest);
    } else {
      break;
    }
    open.back() += mass * takeCount(rest);
  }
  if (open.size() > 1) throw std::invalid_argument("a bracket is not closed");
  return open.front();
}

}  // namespace

double molarMassOf(std::string_view formula) {
  // The model's own figures come first, so that a user's balance closes with them.
  if (const auto own = std::ranges::find(liquorCompounds, formula, &Compound::formula); own != liquorCompounds.end())
    return own->molarMass;
  if (const auto* own = std::ranges::find(otherNames, formula, &Named::name); own != std::end(otherNames))
    return own->molarMass;
  double mass = 0;
  double part = 0;
  std::string_view rest = formula;
  do {
    const double count = takeCount(rest);
    part = takeCompound(rest);
    mass += count * part;
  } while (part > 0 && (take(rest, ".") || take(rest, "·")));
  if (part == 0 || !rest.empty()) throw std::invalid_argument("it is no chemical formula, such as NaOH or Ca(OH)2");
  return mass;
}

}  // namespace gibbsflow
