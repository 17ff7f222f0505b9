#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "species/distribution.hpp"
#include "tests/support/solving.hpp"
#include "tests/support/testing.hpp"
#include "units/population/population_balance.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

Solution tank(std::string_view groups, const Settings& settings = {}) {
  return solved(oneUnit(fmt::format(R"({{"type": "precipitator", "volume": 3000, "temperature": 75, {}}})", groups)),
                settings);
}

double sigmaOf(const Solution& s) {
  return (value(s, "out.alumina") - value(s, "out.saturation")) / value(s, "out.caustic");
}

constexpr double kelvin = 348.15;

}  // namespace

TEST_CASE("growth keeps the count and lays down G times the area") {
  const Solution s = tank(R"("growth": {"factor": 0.6}, "area_factor": 1.25)");
  CHECK(value(s, "out.number") == within(1e-12, value(s, "in.number")));
  const double rate =
      0.6 * 7.4e12 * std::exp(-8500 / kelvin) * std::pow(sigmaOf(s), 2) / std::sqrt(value(s, "out.caustic"));
  CHECK(value(s, "unit.growth_rate") == within(1e-10, rate));
  const double area = 1.25 * value(s, "out.ssa") * value(s, "out.solids") * 1e6 * value(s, "unit.residence_time");
  CHECK(value(s, "out.solids") - 50 == within(1e-10, 2.42 * rate * 1e-6 * area));
}

TEST_CASE("agglomeration and breakage keep the mass") {
  const Solution s = tank(
      R"("agglomeration": {"kernel": {"model": "brownian"}, "factor": 3}, "breakage": {"rate": 1e-6, "selection": {"model": "power", "k": 3}})");
  CHECK(value(s, "out.solids") == within(1e-12, 50));
  CHECK(value(s, "out.alumina") == value(s, "in.alumina"));
  CHECK(value(s, "out.d50") > 1.2 * value(s, "in.d50"));
}

TEST_CASE("a tank with a cutoff, marched in time, arrives at the steady state") {
  const double cutoff = 37;
  const Solution s = tank(R"("agglomeration": {"rate": {"model": "constant", "constant": 0.9}, "cutoff": 37})",
                          {"size_grid.refine=2"});
  const SizeGrid& grid = s.flowsheet->grid();
  const std::span<const double> masses = grid.particleMasses();
  const double tau = value(s, "unit.residence_time");
  std::vector<double> fed;
  for (std::size_t i = 0; i < masses.size(); ++i) fed.push_back(streamOf(s, "in").cells[i] / masses[i]);

  PopulationBalance balance(grid);
  Matrix kernel(grid.cellCount(), grid.cellCount());
  std::ranges::fill(kernel.entries(), 1);
  balance.setKernel(kernel, cutoff);
  PopulationBalance::Terms terms;
  std::vector<double> counts = fed;
  for (int step = 0; step < 400; ++step) {
    const double dt = 0.4;
    balance.evaluate(counts, terms);
    for (std::size_t i = 0; i < counts.size(); ++i) counts[i] += dt * (fed[i] - counts[i]) / tau;
    balance.addChange(terms, {.joining = dt * 0.9 / terms.count}, counts);
  }
  for (std::size_t i = 0; i < counts.size(); ++i)
    CHECK(std::abs(counts[i] * masses[i] - streamOf(s, "out").cells[i]) < 1e-8);
}

// Here every volume is a multiple of one unit, so a joined particle is never shared between cells, and the cutoff cuts
// none.
TEST_CASE("a tank with a cutoff agrees with Smoluchowski's equations on whole volumes") {
  constexpr std::size_t joining = 500;
  for (const double cutoff : {32.0, 37.0}) {
    CAPTURE(cutoff);
    const Solution s = tank(R"("agglomeration": {"rate": {"model": "constant", "constant": 3}, "cutoff": 32})",
                            {fmt::format("unit.agglomeration.cutoff={}", cutoff)});
    const auto sizeOf = [cutoff](double units) { return cutoff * std::cbrt(units / (joining + 0.5)); };
    // The feed's count under a size, as a share: a lognormal's median by count is that by mass over exp(3 ln²σ).
    const double spread = std::log(1.5);
    const auto under = [&](double size) {
      return std::erfc(-(std::log(size / 30) + 3 * spread * spread) / spread / std::numbers::sqrt2) / 2;
    };
    std::vector<double> fed(2 * joining + 1);
    for (std::size_t k = 1; k <= joining; ++k) {
      const auto units = static_cast<double>(k);
      fed[k] = under(sizeOf(units + 0.5)) - (k > 1 ? under(sizeOf(units - 0.5)) : 0);
    }

    // The count that joins, J, and the whole count, N, obey N = 1 − a J²/2N. Bisect on the loss rate a J/N.
    const double a = 3 * value(s, "unit.residence_time");
    std::vector<double> counts(fed.size());
    double total = 0;
    for (double low = 0, high = a; high - low > 1e-6;) {
      const double loss = (low + high) / 2;
      total = 1 / (1 + loss * loss / (2 * a));
      for (std::size_t k = 1; k < counts.size(); ++k) {
        double pairs = 0;
        for (std::size_t i = k > joining ? k - joining : 1; i < k && i <= joining; ++i)
          pairs += counts[i] * counts[k - i];
        counts[k] = (fed[k] + a / total * pairs / 2) / (k <= joining ? 1 + loss : 1);
      }
      (a * std::reduce(counts.begin(), counts.begin() + joining + 1) / total < loss ? high : low) = loss;
    }
    double lostArea = 0;
    for (std::size_t k = 1; k < counts.size(); ++k)
      lostArea += (fed[k] - counts[k]) * std::pow(sizeOf(static_cast<double>(k)), 2);
    const double fedArea = 900 * std::exp(-4 * spread * spread);
    const SizeGrid& grid = s.flowsheet->grid();
    const std::vector<double>& in = streamOf(s, "in").cells;
    const std::vector<double>& out = streamOf(s, "out").cells;
    CHECK(particleCount(grid, out) / particleCount(grid, in) == within(1e-3, total));
    CHECK(surfaceArea(grid, out) / surfaceArea(grid, in) == within(1e-3, 1 - lostArea / fedArea));
  }
}

TEST_CASE("results move continuously with the cutoff, unless it is rounded to a bin") {
  const auto d50 = [](double cutoff, std::string_view mode) {
    return value(solved(example("single_tank"), {fmt::format("tank.agglomeration.cutoff={}", cutoff),
                                                 fmt::format("tank.agglomeration.cutoff_mode={}", mode)}),
                 "product.d50");
  };
  for (double cutoff = 30; cutoff < 35; cutoff += 0.25) {
    const double rise = d50(cutoff + 0.25, "exact") - d50(cutoff, "exact");
    CHECK((rise > 0.02 && rise < 0.2));
  }
  CHECK(d50(35, "whole_bin") == within(1e-12, d50(32, "exact")));
}

TEST_CASE("the growth laws give their formulas") {
  const Solution fast = tank(R"("growth": {"model": "veesler_boistelle", "critical_ratio": 1.1})");
  const double excess = value(fast, "out.alumina") / value(fast, "out.saturation") - 1.1;
  CHECK(value(fast, "unit.growth_rate") ==
        within(1e-9, 1.92e19 * std::exp(-120700 / (8.3145 * kelvin)) * excess * excess));

  const Solution yield = tank(R"("growth": {"model": "ssa_yield", "constant": 1e9, "activation": 6500, "order": 2})");
  const double seedArea =
      value(yield, "out.ssa") * value(yield, "out.solids") * 1e6 * value(yield, "unit.residence_time");
  const double grams = 1e9 * std::exp(-6500 / kelvin) * seedArea * std::pow(sigmaOf(yield), 2);
  CHECK(value(yield, "unit.precipitated") * 101.961 / (2 * 78.004) == within(1e-9, grams / 1e6));
}

TEST_CASE("a fixed rate stops at saturation, and undersaturated liquor does nothing") {
  for (const char* type : {"unit.type=precipitator", "unit.type=plug_flow"}) {
    const Solution stopped = tank(R"("growth": {"model": "fixed", "rate": 50})", {type});
    CHECK(value(stopped, "out.alumina") == within(1e-9, value(stopped, "out.saturation")));
    CHECK(contains(messagesOf(stopped), "past saturation"));
    const Solution weak =
        tank(R"("growth": {"model": "fixed", "rate": 1}, "nucleation": {"model": "fixed", "rate": 1e9})",
             {type, "feed.liquor.a_c=0.2"});
    CHECK(value(weak, "out.number") == within(1e-14, value(weak, "in.number")));
    CHECK(value(weak, "unit.growth_rate") == 0);
    CHECK(contains(messagesOf(weak), "undersaturated"));
  }
}

TEST_CASE("Misra nucleation adds its count at the nucleus size") {
  const Solution s = tank(R"("nucleation": {})", {"size_grid.nucleus=3"});
  const double area = value(s, "out.ssa") * value(s, "out.solids") * 1e6 * value(s, "unit.residence_time");
  const double born = 5e8 * std::pow(sigmaOf(s), 2) * area;
  CHECK(value(s, "out.number") - value(s, "in.number") == within(1e-10, born));
  CHECK(value(s, "unit.nucleated") == within(1e-10, born * particleMass(3)));
}

TEST_CASE("bound soda leaves the liquor and travels with the solids") {
  const std::string groups =
      R"("growth": {}, "nucleation": {"factor": 1000}, "bound_soda": {"model": "fixed", "percent": 0.35})";
  for (const bool withNuclei : {true, false}) {
    const Solution s = tank(groups, {fmt::format("unit.bound_soda.with_nucleation={}", withNuclei)});
    const double counted = value(s, withNuclei ? "unit.precipitated" : "unit.grown");
    CHECK(value(s, "out.bound_soda") == within(1e-10, 0.35 * counted / (50 + value(s, "unit.precipitated"))));
    CHECK(value(s, "out.solids") + value(s, "out.liquor") == within(1e-13, value(s, "in.mass")));
  }
}

TEST_CASE("a bypass is a smaller flow through the tank, mixed with the rest") {
  const Solution whole = tank(R"("growth": {}, "bypass": 0.25)");
  const Solution part = tank(R"("growth": {})", {"feed.liquor.flow=375", "feed.solids.flow=37.5"});
  CHECK(value(whole, "out.solids") == within(1e-11, value(part, "out.solids") + 12.5));
  CHECK(value(whole, "unit.a_c") == within(1e-11, value(part, "out.a_c")));
}

TEST_CASE("breakage in the tank adds one particle to an event") {
  for (const char* daughters : {"halves", "uniform", "attrition"}) {
    const Solution s = tank(R"("breakage": {"rate": 0.02})",
                            {fmt::format("unit.breakage.daughters.model={}", daughters), "size_grid.min=0.25"});
    // Attrition's fines cannot break again.
    const double breakable = value(s, std::string_view(daughters) == "attrition" ? "in.number" : "out.number");
    CHECK(value(s, "out.number") - value(s, "in.number") ==
          within(2e-4, 0.02 * value(s, "unit.residence_time") * breakable));
  }
}

TEST_CASE("particles that outgrow the grid keep their mass and raise a warning") {
  const Solution s = solved(example("single_tank"), {"size_grid.max=40"});
  CHECK(s.massError() < 1e-12);
  CHECK(value(s, "product.solids") - 50 == within(1e-10, value(s, "tank.precipitated")));
  CHECK(contains(describe(s.messages.at(0)), "size_grid.max"));
  CHECK(contains(faultsOf(example("single_tank"), {"size_grid.min=10"}), "moved to the first bin"));
}

TEST_CASE("a duty beyond what the flow can give is no answer") {
  for (const char* entry : {R"({"type": "precipitator", "volume": 100, "cooler": {"duty": "1000 MW"}})",
                            R"({"type": "cooler", "duty": "1000 MW"})"}) {
    CHECK(contains(attempt(oneUnit(entry)).statusText(), "below 0 °C"));
  }
}

TEST_CASE("a pipe tends to the tank and to the batch at the ends of its Péclet range") {
  const auto d50 = [](const Settings& settings) {
    return value(solved(with(example("single_tank"), {"size_grid.refine=2"}), settings), "product.d50");
  };
  CHECK(d50({"tank.type=plug_flow", "tank.peclet=1e-6"}) == within(1e-6, d50({})));
  CHECK(d50({"tank.type=plug_flow", "tank.peclet=1e7"}) == within(1e-6, d50({"tank.type=plug_flow"})));
  double last = d50({});
  for (const double peclet : {0.04, 0.06, 1.0, 10.0, 60.0, 70.0, 1000.0}) {
    const double now = d50({"tank.type=plug_flow", fmt::format("tank.peclet={}", peclet)});
    CHECK(now > last);
    last = now;
  }
}

TEST_CASE("a pipe converges inside a seed loop") {
  CHECK(
      solved(example("bayer_circuit"), {"T1.type=plug_flow", "T5.type=plug_flow", "T5.peclet=3", "size_grid.refine=2"})
          .massError() < 1e-9);
}
