#include "units/kinetics/breakage.hpp"

#include <fmt/core.h>

#include <cmath>

namespace gibbsflow {
namespace {

using Selection = std::function<double(double)>;

Selection power(Parameters& in) {
  const double k = in.number(Number("k", dim::none, "Exponent of the size in µm").example(3));
  return [k](double size) { return std::pow(size, k); };
}

double readSlope(Parameters& in, double example) {
  return in.number(Number("k", dim::none, "Per µm").example(example));
}

Selection exponential(Parameters& in) {
  const double k = readSlope(in, 0.01);
  return [k](double size) { return std::exp(k * size); };
}

Selection threshold(Parameters& in) {
  const double k = readSlope(in, 0.1);
  const double critical = in.number(
      Number("critical_size", dim::size, "Size at which the rate is half of its most").atLeast(0).example(100));
  return [=](double size) { return (std::tanh(k * (size - critical)) + 1) / 2; };
}

constexpr Model<Selection> selections[]{
    {"constant", "1", [](Parameters& /*in*/) { return Selection([](double /*size*/) { return 1.0; }); }},
    {"power", "L^k", power},
    {"exponential", "exp(k L)", exponential},
    {"tanh", "(tanh(k (L − critical_size)) + 1)/2", threshold},
};

/// Adds to `counts` the pieces of one parent. Each piece is shared between the two cells around it.
using Daughters = void (*)(const SizeGrid&, std::size_t parent, std::span<double> counts);

void addPiece(const SizeGrid& grid, double mass, double count, std::span<double> counts) {
  const SizeGrid::Placement place = grid.place(mass);
  counts[place.cell] += count * place.here;
  counts[place.cell + 1] += count * place.next;
}

void uniform(const SizeGrid& grid, std::size_t parent, std::span<double> counts) {
  const std::span<const double> masses = grid.particleMasses();
  for (std::size_t i = 0; i < parent; ++i) counts[i] = (masses[i + 1] - (i == 0 ? 0 : masses[i - 1])) / masses[parent];
}

void halves(const SizeGrid& grid, std::size_t parent, std::span<double> counts) {
  addPiece(grid, grid.particleMasses()[parent] / 2, 2, counts);
}

void attrition(const SizeGrid& grid, std::size_t parent, std::span<double> counts) {
  const double rest = grid.particleMasses()[parent] - grid.nucleusMass();
  if (rest < 0.999 * grid.nucleusMass()) return;
  addPiece(grid, grid.nucleusMass(), 1, counts);
  addPiece(grid, rest, 1, counts);
}

template <Daughters Rule>
Daughters rule(Parameters& /*in*/) {
  return Rule;
}

constexpr Model<Daughters> daughterRules[]{
    {"uniform", "Two pieces, uniform in volume", rule<uniform>},
    {"halves", "Two equal pieces", rule<halves>},
    {"attrition", "One particle of the nucleus size, and the rest", rule<attrition>},
};

}  // namespace

Matrix readBreakageMatrix(Parameters& in) {
  const Selection selection = in.group("selection", "How the rate depends on the size L in µm").model(selections);
  const Daughters daughters = in.group("daughters", "What a particle breaks into").model(daughterRules);
  if (!in.sound()) return {};

  const SizeGrid& grid = in.grid();
  const std::span<const double> masses = grid.particleMasses();
  Matrix changes(masses.size(), masses.size());
  for (std::size_t parent = 1; parent < masses.size(); ++parent) {
    const double frequency = selection(grid.sizes()[parent]);
    if (!(frequency < 1e200)) {
      in.refuse("selection",
                fmt::format("it is beyond any number at {:.4g} µm: lower k or size_grid.max", grid.sizes()[parent]));
      return {};
    }
    std::vector<double> counts(masses.size());
    daughters(grid, parent, counts);
    // The parent's own cell loses exactly the mass that the finer ones gain.
    for (std::size_t i = 0; i < parent; ++i) {
      changes(i, parent) = frequency * counts[i];
      changes(parent, parent) -= changes(i, parent) * masses[i] / masses[parent];
    }
  }
  return changes;
}

}  // namespace gibbsflow
