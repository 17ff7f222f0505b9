// Units off line, solids retention, resize and gelation.
#include <fmt/core.h>

#include <cmath>

#include "tests/support/solving.hpp"
#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

Project growingTank() {
  return oneUnit(
      R"({"type": "precipitator", "volume": 2000, "temperature": 70, "growth": {"model": "fixed", "rate": 0.2}})");
}

/// The mean diameter by count.
double countMean(const Solution& s, std::string_view stream) {
  const SizeGrid& grid = s.flowsheet->grid();
  double sum = 0;
  for (std::size_t i = 0; i < grid.cellCount(); ++i)
    sum += streamOf(s, stream).cells[i] / grid.particleMasses()[i] * grid.sizes()[i];
  return sum / value(s, std::string(stream) + ".number");
}

}  // namespace

TEST_CASE("a unit that is off line passes its feed on unchanged") {
  for (const char* entry :
       {R"({"type": "precipitator", "volume": 3000, "temperature": 60, "bypass": 0.1, "solids_retention": 2,
            "growth": {"model": "fixed", "rate": "=0.1 * unit.alumina / unit.saturation"}})",
        R"({"type": "plug_flow", "volume": 300, "temperature": 60, "growth": {}})",
        R"({"type": "cooler", "duty": 900})",
        R"({"type": "crusher", "selection": {"fraction": 0.5}, "breakage": {"model": "fines"}})",
        R"({"type": "resize", "psd": {"d50": 90, "sigma": 1.2}})"}) {
    CAPTURE(entry);
    const Solution on = solved(oneUnit(entry));
    CHECK((streamOf(on, "out").cells != streamOf(on, "in").cells || value(on, "out.temperature") != 75));
    const Solution off = solved(oneUnit(entry), {"unit.online=false"});
    CHECK(streamOf(off, "out").cells == streamOf(off, "in").cells);
    CHECK(streamOf(off, "out").liquor.flows == streamOf(off, "in").liquor.flows);
    CHECK(value(off, "out.temperature") == 75);
    CHECK(off.messages.empty());
    CHECK(!off.flowsheet->units().back().model->isOnline());
    for (const char* result : {"precipitated", "duty", "broken"})
      CHECK(off.reports.back().find(result).value_or(0) == 0);
  }
}

TEST_CASE("a circuit with a tank off line is the circuit with a mixer in its place") {
  const Solution off = solved(example("bayer_circuit"), {"T6.online=false"});
  const Solution without = solved(example("bayer_circuit"), {R"(T6={"type": "mixer"})"});
  for (const char* tag : {"product.solids", "product.d50"}) CHECK(value(off, tag) == within(1e-8, value(without, tag)));
}

TEST_CASE("with a retention r, a particle grows for r residence times") {
  for (const double r : {0.5, 1.0, 3.0}) {
    const Solution s = solved(growingTank(), {fmt::format("unit.solids_retention={}", r)});
    CHECK(countMean(s, "out") - countMean(s, "in") == within(2e-3, 2 * 0.2 * r * value(s, "unit.residence_time")));
    CHECK(value(s, "unit.residence_time") == within(1e-12, 2000 / value(s, "out.volume")));
    CHECK(value(s, "out.number") == within(1e-10, value(s, "in.number")));
    CHECK(value(s, "unit.solids_concentration") == within(1e-12, r * value(s, "out.solids_concentration")));
    CHECK(value(s, "unit.alumina") == within(1e-12, value(s, "out.alumina")));
    CHECK(value(s, "unit.precipitated") == within(1e-10, value(s, "out.solids") - 50));
    CHECK(s.massError() < 1e-12);
  }
}

TEST_CASE("agglomeration uses the count and the solids fraction inside a tank that holds solids back") {
  const Project tank = oneUnit(R"({"type": "precipitator", "volume": 2000, "solids_retention": 2.5,
      "agglomeration": {"rate": {"model": "constant", "constant": 0.3}}})");
  const Solution s = solved(tank);
  const double tau = value(s, "unit.residence_time");
  CHECK(value(s, "out.number") == within(1e-9, value(s, "in.number") / (1 + 0.3 * 2.5 * tau / 2)));

  const Solution bySize = solved(tank, {R"(unit.solids_retention={"sizes": [20, 80], "values": [1, 4]})",
                                        "unit.agglomeration.solids_exponent=1", "unit.agglomeration.factor=10"});
  const double fraction = value(bySize, "unit.solids_concentration") / 2420;
  CHECK(value(bySize, "in.number") - value(bySize, "out.number") ==
        within(1e-10, 3 * fraction * 2000 * value(bySize, "unit.number_concentration") / 2));
}

TEST_CASE("a retention table holds back each size by its own value") {
  const Solution s = solved(growingTank(), {R"(unit.solids_retention={"sizes": [20, 80], "values": [1, 3]})"});
  const SizeGrid& grid = s.flowsheet->grid();
  const Stream& inside = *s.reports.back().contents;
  for (std::size_t i = 0; i < grid.cellCount(); ++i) {
    const double r = std::clamp(1 + std::log2(grid.sizes()[i] / 20), 1.0, 3.0);
    CHECK(inside.cells[i] == within(1e-12, r * streamOf(s, "out").cells[i]));
  }
  CHECK(value(s, "unit.grown") ==
        within(1e-9, 2.42 * 0.2 * value(s, "unit.ssa") * value(s, "unit.solids_concentration") * 2));
  CHECK(value(s, "unit.grown") == within(1e-9, value(s, "out.solids") - 50));
  CHECK(contains(attempt(growingTank(), {"unit.solids_retention=100"}).statusText(), "which they cannot"));
}

TEST_CASE("resize gives the stated sizes to the same mass, and so seeds a loop that makes no nuclei") {
  const Solution s =
      solved(oneUnit(R"({"type": "resize", "psd": {"d50": 90, "sigma": 1.3}})"), {"feed.solids.bound_soda=0.4"});
  CHECK(value(s, "out.d50") == within(1e-5, 90));
  CHECK(value(s, "out.d84.1345") == within(1e-4, 90 * 1.3));
  for (const std::string key : {"solids", "liquor", "bound_soda", "temperature"})
    CHECK(value(s, "out." + key) == within(1e-13, value(s, "in." + key)));

  Project circuit = example("bayer_circuit");
  const std::string tank = circuit.find("fine_seed.to")->text();
  circuit.root()["units"]["pin"] = *s.flowsheet->project().find("unit");
  circuit.root()["streams"]["pinned"] = Value::object({{"from", "pin"}, {"to", tank}});
  const Solution pinned = solved(circuit, {"fine_seed.to=pin", "pin.psd.d50=40", "agglomerator.nucleation.on=false",
                                           "grower.nucleation.on=false"});
  CHECK(value(pinned, "pinned.d50") == within(1e-5, 40));
  CHECK(value(pinned, "product.solids") > 10);
}

TEST_CASE("gelation is named, and a larger grid is advised only where it helps") {
  const Project tank = oneUnit(R"({"type": "precipitator", "volume": 2000, "agglomeration": {"collision": "free",
      "kernel": {"model": "golovin"}, "rate": {"model": "constant", "constant": 1}}})");
  // The count falls to 1/(1 + s), with s = β τ Σ n L³.
  const Solution clear = solved(tank, {"unit.agglomeration.factor=0"});
  const double cubes = value(clear, "in.solids_concentration") / 2420 * 6 / std::numbers::pi * 1e18;
  const auto at = [&](double s) {
    return fmt::format("unit.agglomeration.factor={}", s / (1e-9 * cubes * value(clear, "unit.residence_time")));
  };
  const Solution mild = solved(tank, {at(0.3)});
  CHECK(value(mild, "out.number") == within(1e-4, value(mild, "in.number") / 1.3));
  CHECK(mild.messages.empty());
  const std::string cramped = messagesOf(solved(tank, {at(0.3), "size_grid.max=128"}));
  CHECK((contains(cramped, "raise size_grid.max") && !contains(cramped, "gel")));
  CHECK(contains(messagesOf(solved(tank, {at(0.9)})), "nearly gels"));
  CHECK(contains(messagesOf(solved(tank, {at(1.5)})), "1.5 times"));
  for (const Settings& gelling : {Settings{at(1.5)},
                                  {at(3), "unit.agglomeration.kernel.model=smoluchowski"},
                                  {at(0.002), "unit.agglomeration.kernel.model=differential_force"}}) {
    const std::string said = messagesOf(solved(tank, gelling));
    CHECK((contains(said, "gels") && contains(said, "give a cutoff") && !contains(said, "size_grid.max")));
    CHECK(solved(with(tank, gelling), {"unit.agglomeration.cutoff=100"}).messages.empty());
  }
}
