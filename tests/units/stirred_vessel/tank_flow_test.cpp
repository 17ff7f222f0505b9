#include <fmt/core.h>

#include <sstream>

#include "core/studies/project_files.hpp"
#include "tests/support/solving.hpp"
#include "tests/support/testing.hpp"
#include "units/kinetics/local_shear.hpp"

namespace gibbsflow::testing {
namespace {

/// Made up: a fifth of the standard vessel takes four fifths of ε, which adds up to half of the power number of 4.
std::string twoZoneFlow() {
  const double mean = 2 / (27 * VesselShape().volume());
  return fmt::format(R"({{"flow_format": 1, "cells": 60, "reynolds": 20000, "power_number": 4, "share": [0.8, 0.2],
                         "dissipation": [{}, {}], "strain": [0, 0]}})",
                     mean / 4, 4 * mean);
}

Project tankIn(const TemporaryFolder& folder) {
  folder.write("flow.json", twoZoneFlow());
  Project project = with(example("single_tank"),
                         {R"(tank.agitation={"speed": 1, "kinematic_viscosity": 1e-6, "flow": "flow.json"})"});
  return Project::parse(project.text(), folder.path() / "plant.json");
}

Settings mumtaz(Settings more) {
  more.insert(more.begin(), {R"(tank.agglomeration.rate={"model": "mumtaz"})", "tank.agglomeration.collision=null"});
  return more;
}

TEST_CASE("a tank averages β0 over its flow, at full power or as simulated") {
  const TemporaryFolder folder;
  const Project project = tankIn(folder);
  const auto rate = [&](const Settings& settings) {
    return value(solved(project, mumtaz(settings)), "tank.agglomeration_rate");
  };
  const auto ofZones = [&](int powerNumber) {
    return rate({"tank.agitation.flow=null", fmt::format("tank.agitation.power_number={}", powerNumber),
                 R"(tank.agitation.zones=[{"volume": 0.2, "power": 0.8}, {"volume": 0.8, "power": 0.2}])"});
  };
  CHECK(rate({}) == within(1e-9, ofZones(4)));
  CHECK(rate({"tank.agitation.power_number=6"}) == within(1e-9, ofZones(6)));
  CHECK(rate({"tank.agitation.flow_power=simulated"}) == within(1e-9, ofZones(2)));
}

TEST_CASE("a beta4 table is averaged over the flow, as a rate") {
  const TemporaryFolder folder;
  const Project project = tankIn(folder);
  const auto tabled = [&](const char* shearRates) {
    return solved(project,
                  {fmt::format(R"(tank.agglomeration.rate={{"model": "growth", "beta4": {{"temperature": [0, 100],
                                           "shear_rate": {}, "values": [[0.01, 0.05], [0.01, 0.05]]}}}})",
                               shearRates)});
  };
  const Solution solution = tabled("[0, 20]");
  const double shear = value(solution, "tank.agitation.shear_rate");
  REQUIRE(shear < 10);
  const double beta4 = 1 / (0.8 / (0.01 + 0.002 * shear / 2) + 0.2 / (0.01 + 0.002 * 2 * shear));
  const Solution plain =
      solved(project, {fmt::format(R"(tank.agglomeration.rate={{"model": "growth", "beta4": {}}})", beta4)});
  CHECK(value(solution, "product.d50") == within(1e-9, value(plain, "product.d50")));
  CHECK_FALSE(contains(messagesOf(solution), "beta4 table"));
  CHECK(contains(messagesOf(tabled("[5, 20]")), "in 80 % of the vessel the shear lies outside the beta4 table"));
}

TEST_CASE("a tank says where its flow does not fit it") {
  const TemporaryFolder folder;
  const Project project = tankIn(folder);
  CHECK(contains(messagesOf(solved(project)), "the nearest simulated flow, at 2e+04, is used"));
  CHECK(contains(messagesOf(solved(project, {"tank.agitation.diameter=8"})), "simulate this vessel"));
  CHECK(contains(messagesOf(solved(project, mumtaz({"tank.agglomeration.rate.size=600"}))), "Kolmogorov"));
  CHECK(contains(faultsOf(project, {"tank.agitation.flow=simulate"}), R"(it must be "simulated" or a file)"));
  CHECK(contains(faultsOf(project, {R"(tank.agitation.zones=[{"volume": 1, "power": 1}])"}), "one or the other"));
  CHECK(
      contains(faultsOf(project, {"tank.agitation.flow=null", "tank.agitation.flow_power=full"}), "only with a flow"));
  folder.write(
      "flow.json",
      R"({"flow_format": 1, "cells": 9, "reynolds": 1, "power_number": 1, "share": [0.5], "dissipation": [1], "strain": [1]})");
  CHECK(contains(faultsOf(project), "add up to 0.5"));
}

TEST_CASE("a flow's file follows its project to another folder") {
  const TemporaryFolder folder;
  Project project = tankIn(folder);
  CHECK(namedFiles(*solved(project).flowsheet).size() == 1);
  CHECK(namedFiles(*solved(project, {"tank.agitation.flow=simulated"}).flowsheet).empty());
  std::filesystem::create_directory(folder.path() / "later");
  project.save(folder.path() / "later" / "plant.json");
  CHECK(project.find("tank.agitation.flow")->text() == "../flow.json");
}

TEST_CASE("the shipped flows span the Reynolds numbers, and are mixed linearly in log Re") {
  for (const ImpellerKind kind : {ImpellerKind::rushton, ImpellerKind::pitchedBlade}) {
    const std::vector<SimulatedFlow>& flows = shippedFlows(kind);
    REQUIRE(flows.size() >= 2);
    CHECK(flows.front().reynolds < 5e3);
    CHECK(flows.back().reynolds > 0.99e6);
    for (const SimulatedFlow& flow : flows) CHECK(contains(flow.command, fmt::format("--cells {}", flow.cells)));
    Agitation agitation{.volume = 0.1, .diameter = standardImpellerDiameter(0.1)};
    agitation.speed = std::pow(flows[0].reynolds, 0.75) * std::pow(flows[1].reynolds, 0.25) / agitation.reynolds();
    const auto over = [&](std::vector<SimulatedFlow> some) {
      agitation.flow = std::make_shared<TankFlow>(TankFlow{std::move(some)});
      return Cementation().observed(agitation);
    };
    CHECK(over(flows) == within(1e-12, 0.75 * over({flows[0]}) + 0.25 * over({flows[1]})));
  }
}

TEST_CASE("particles that would not follow the liquid are named by the rule that they break") {
  const Agitation slow{.volume = 1, .speed = 0.01, .diameter = 0.3};
  const Agitation fast{.volume = 1, .speed = 200, .diameter = 0.3};
  CHECK(particleDoubt({}, slow).empty());
  CHECK(contains(particleDoubt({.size = 50e-6}, slow), "settling speed over the tip speed, 0.21"));
  CHECK(contains(particleDoubt({}, fast), "Kolmogorov length of 1.79 µm and their Stokes number of 4.2"));
}

TEST_CASE("scale-up finds the peak that the mean shear misses, and says which β0 to trust") {
  const CommandResult result = runGibbsflow({"scale-up", "--volume", "100 L", "--speed", "0.711 rev/s"});
  CHECK(contains(result.out, ",beta0_m3_s,beta0_simulated,beta0_at_full_power\n"));
  CHECK(contains(result.err, "trust beta0_at_full_power"));
  std::vector<double> simulated;
  std::istringstream lines(result.out);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("reynolds"))
      simulated.push_back(std::stod(line.substr(line.rfind(',', line.rfind(',') - 1) + 1)));
  }
  REQUIRE(simulated.size() == 5);
  CHECK(std::ranges::max(simulated) == simulated[2]);
  CHECK(simulated[2] == within(0.3, 5e-15));
  CHECK(simulated[0] < 0.1 * simulated[2]);
}

}  // namespace
}  // namespace gibbsflow::testing
