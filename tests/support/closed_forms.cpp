#include "tests/support/closed_forms.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "tests/support/plants.hpp"
#include "units/registry.hpp"

namespace gibbsflow::testing {
namespace {

using Density = std::function<double(double)>;

std::string refined(int refine) {
  return fmt::format("size_grid.refine={}", refine);
}

double relative(double value, double exact) {
  return std::abs(value / exact - 1);
}

/// Simpson's rule, which is exact to rounding over one cell.
double integral(const Density& f, double low, double high) {
  constexpr int panels = 32;
  double sum = 0;
  for (int k = 0; k <= panels; ++k)
    sum += (k % panels == 0 ? 1 : 2 + 2 * (k % 2)) * f(std::lerp(low, high, 1.0 * k / panels));
  return sum * (high - low) / (3 * panels);
}

double restrictedTank(int refine) {
  const Solution s = solved(
      oneUnit(
          R"({"type": "precipitator", "volume": 3000, "agglomeration": {"rate": {"model": "constant", "constant": 0.7}}})"),
      {refined(refine)});
  return relative(value(s, "out.number"), value(s, "in.number") / (1 + 0.7 * value(s, "unit.residence_time") / 2));
}

double freeTank(int refine) {
  const Solution s = solved(oneUnit(R"({"type": "precipitator", "volume": 3000,
      "agglomeration": {"rate": {"model": "constant", "constant": 1e-4}, "collision": "free"}})"),
                            {refined(refine)});
  const double in = value(s, "in.number") / value(s, "out.volume");
  const double out = value(s, "out.number") / value(s, "out.volume");
  return relative(in - out, 1e-13 * value(s, "unit.residence_time") * out * out / 2);
}

/// Each particle grows by an exponential variable of mean λ = 2 G τ, whose k-th moment is k! λ^k.
double fixedGrowth(int refine) {
  const Solution s =
      solved(oneUnit(R"({"type": "precipitator", "volume": 3000, "growth": {"model": "fixed", "rate": 0.3}})"),
             {refined(refine)});
  // The moments of the feed as the tank gets it, so that the error of cutting it into cells cannot hide that of growth.
  const auto fed = [&](int k) {
    const std::span<const double> sizes = s.flowsheet->grid().sizes();
    double moment = 0;
    for (std::size_t i = 0; i < sizes.size(); ++i) moment += streamOf(s, "in").cells[i] * std::pow(sizes[i], k - 3);
    return moment;
  };
  const double step = 2 * 0.3 * value(s, "unit.residence_time");
  const double second = fed(2) + 2 * step * fed(1) + 2 * step * step * fed(0);
  const double third = fed(3) + 3 * step * fed(2) + 6 * step * step * fed(1) + 6 * step * step * step * fed(0);
  return std::max(relative(value(s, "out.solids") / 50, third / fed(3)),
                  relative(value(s, "out.ssa"), 6 * second / (gibbsiteDensity * third)));
}

double nucleationAndGrowth(int refine) {
  const Solution s = solved(oneUnit(R"({"type": "precipitator", "volume": 3000, "growth": {"model": "fixed", "rate": 1},
      "nucleation": {"model": "fixed", "rate": 1e11}})"),
                            {refined(refine), "feed.solids.flow=0"});
  const SizeGrid& grid = s.flowsheet->grid();
  const double scale = 2 * value(s, "unit.residence_time");
  const Density mass = [&](double size) {
    return 1e11 * 3000 / scale * std::exp(-(size - grid.nucleus()) / scale) * particleMass(size);
  };
  double gap = 0;
  for (std::size_t i = 0; i < grid.cellCount(); ++i) {
    const auto edge = [&](std::size_t k) { return std::max(grid.edges()[k], grid.nucleus()); };
    gap += std::abs(streamOf(s, "out").cells[i] - integral(mass, edge(i), edge(i + 1)));
  }
  return gap / value(s, "out.solids");
}

/// A batch that starts from n(v) = e^(−v), where v is the volume over that of a sphere of `unitSize`.
struct Batch {
  static constexpr double unitSize = 40;
  static constexpr double countPerHour = 1e9;

  double lowest;  // the grid, in v
  int bins;
  double from;  // the range compared
  double to;

  /// The relative L1 error of the counts. In `entry`, the batch lasts 1 h and has 1e9 particles in each m³.
  double error(const std::string& entry, int refine, const Density& exact) const {
    const double min = unitSize * std::cbrt(lowest);
    const Settings settings{refined(refine), fmt::format("size_grid.min={}", min),
                            fmt::format("size_grid.max={}", min * std::exp2(bins / 3.0)),
                            fmt::format("size_grid.nucleus={}", min)};
    const auto flowsheet = Flowsheet::compile(with(oneUnit(entry), settings), standardUnits());
    const SizeGrid& grid = flowsheet->grid();
    const auto volumeAt = [&](std::size_t edge) { return std::pow(grid.edges()[edge] / unitSize, 3); };
    const auto massAbove = [&](std::size_t edge) {
      return edge == 0 ? 1 : (1 + volumeAt(edge)) * std::exp(-volumeAt(edge));
    };
    Inlet inlet{Stream::empty(grid.cellCount()), 1};
    for (std::size_t i = 0; i < grid.cellCount(); ++i)
      inlet.stream.cells[i] = countPerHour * particleMass(unitSize) * (massAbove(i) - massAbove(i + 1));
    inlet.stream.liquor[Component::water] = (1 - inlet.stream.volume()) * LiquorProperties({}).density(25);

    std::vector<Stream> outlets{inlet.stream};
    flowsheet->units().back().model->run(inlet, outlets);
    double gap = 0;
    double total = 0;
    for (std::size_t i = 0; i < grid.cellCount(); ++i) {
      if (volumeAt(i + 1) <= from * 1.0001 || volumeAt(i) >= to) continue;
      const double count = countPerHour * integral(exact, volumeAt(i), volumeAt(i + 1));
      gap += std::abs(outlets[0].cells[i] / grid.particleMasses()[i] - count);
      total += count;
    }
    return gap / total;
  }
};

std::string joiningBatch(std::string_view kernel, double constant) {
  return fmt::format(R"({{"type": "plug_flow", "volume": 1, "agglomeration": {{"kernel": {{"model": "{}"}},
      "rate": {{"model": "constant", "constant": {}}}, "collision": "free"}}}})",
                     kernel, constant);
}

double constantBatch(int refine) {
  return Batch{5e-3 / 64, 20, 5e-3, 50}.error(joiningBatch("size_independent", 3), refine,
                                              [](double v) { return 0.16 * std::exp(-0.4 * v); });
}

double golovinBatch(int refine) {
  const double t = 1 - std::exp(-3.0);
  return Batch{5e-3 / 4, 24, 5e-3, 500}.error(
      joiningBatch("golovin", 3 / std::pow(Batch::unitSize, 3)), refine, [t](double v) {
        const double x = 2 * v * std::sqrt(t);
        const double scaledBessel =
            x < 500 ? std::cyl_bessel_i(1, x) * std::exp(-x) : (1 - 3 / (8 * x)) / std::sqrt(2 * std::numbers::pi * x);
        return (1 - t) / (v * std::sqrt(t)) * std::exp(x - (1 + t) * v) * scaledBessel;
      });
}

double breakageBatch(int refine) {
  const std::string entry = fmt::format(
      R"({{"type": "plug_flow", "volume": 1, "breakage": {{"rate": {}, "selection": {{"model": "power", "k": 3}}}}}})",
      4 / std::pow(Batch::unitSize, 3));
  return Batch{0.005, 15, 0.01, 100}.error(entry, refine, [](double v) { return 25 * std::exp(-5 * v); });
}

double dispersion(int refine) {
  const double peclet = 8;
  const Solution s = solved(
      oneUnit(
          R"({"type": "plug_flow", "volume": 3000, "peclet": 8, "agglomeration": {"rate": {"model": "constant", "constant": 0.7}}})"),
      {refined(refine), "size_grid.min=4", "size_grid.nucleus=4"});
  const double a = std::sqrt(1 + 4 * (0.7 / 2 * value(s, "unit.residence_time")) / peclet);
  const double left = 4 * a * std::exp(peclet / 2) /
                      ((1 + a) * (1 + a) * std::exp(a * peclet / 2) - (1 - a) * (1 - a) * std::exp(-a * peclet / 2));
  return relative(value(s, "out.number") / value(s, "in.number"), left);
}

/// From the coarsest size down, each size's flow through the mill follows from those above it.
double closedGrinding(int refine) {
  const Solution s =
      solved(example("grinding"), {refined(refine), R"(mill.selection={"model": "constant", "fraction": 0.4})",
                                   R"(mill.breakage={"model": "broadbent_callcott"})",
                                   R"(screen.partition={"d50": 200, "sharpness": 3})", "screen.bypass=0"});
  const SizeGrid& grid = s.flowsheet->grid();
  const auto lands = [&](std::size_t i, std::size_t parent) {
    const auto below = [&](std::size_t edge) {
      return edge == 0       ? 0
             : edge > parent ? 1
                             : (1 - std::exp(-grid.edges()[edge] / grid.sizes()[parent])) / (1 - std::exp(-1.0));
    };
    return 0.4 * (below(i + 1) - below(i)) + (i == parent ? 0.6 : 0);
  };
  std::vector<double> milled(grid.cellCount());
  double gap = 0;
  for (std::size_t i = milled.size(); i-- > 0;) {
    const double returned = 1 - std::exp2(-std::pow(grid.sizes()[i] / 200, 3));
    double fromAbove = 0;
    for (std::size_t parent = i + 1; parent < milled.size(); ++parent) fromAbove += lands(i, parent) * milled[parent];
    milled[i] = (streamOf(s, "fresh").cells[i] + returned * fromAbove) / (1 - returned * lands(i, i));
    gap += std::abs(streamOf(s, "product").cells[i] - (1 - returned) * (fromAbove + lands(i, i) * milled[i]));
  }
  return gap / value(s, "product.solids");
}

}  // namespace

std::vector<ClosedForm> closedForms() {
  return {
      {"Constant β, restricted, one tank", "count", restrictedTank, 4, 1e-9, 0},
      {"Constant β, free, one tank", "count lost", freeTank, 4, 1e-9, 0},
      {"Fixed growth, one tank", "solids and surface", fixedGrowth, 4, 1e-4, 2},
      {"Nucleation and fixed growth, no seed", "mass in each cell, L1", nucleationAndGrowth, 4, 5e-3, 2},
      {"Batch, constant kernel (Scott), t = 3", "count in each cell, L1", constantBatch, 8, 2e-3, 2},
      {"Batch, Golovin kernel (Scott), t = 3, 384 cells", "count in each cell from v = 0.005 to 500, L1", golovinBatch,
       16, 1e-3, 2},
      {"Batch, uniform breakage (Ziff and McGrady), t = 4, 360 cells", "count in each cell from v = 0.01 to 100, L1",
       breakageBatch, 24, 1e-4, 2},
      {"Dispersed plug flow (Wehner and Wilhelm), Pe = 8", "count", dispersion, 4, 5e-4, 2},
      {"Crusher and screen in a loop", "mass in each cell, L1", closedGrinding, 4, 1e-9, 0},
      {"Cascade of 50 screens", "product flow",
       [](int) { return relative(value(solved(screenCascade(50)), "product.solids"), exactCascadeProduct(50)); }, 1,
       1e-9, 0},
  };
}

double observedOrder(const ClosedForm& form, double errorAtRefine) {
  return std::log2(form.error(form.refine / 2) / errorAtRefine);
}

}  // namespace gibbsflow::testing
