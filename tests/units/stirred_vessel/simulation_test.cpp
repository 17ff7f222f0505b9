#include "units/stirred_vessel/simulation.hpp"

#include <algorithm>

#include "core/base/limits.hpp"
#include "core/base/system.hpp"
#include "core/base/text/files.hpp"
#include "tests/support/testing.hpp"
#include "units/kinetics/local_shear.hpp"
#include "units/stirred_vessel/state.hpp"

namespace gibbsflow::testing {
namespace {

using Outcome = VesselSimulation::Outcome;

/// The 100 L vessel at Re 20,000.
VesselProblem vessel(ImpellerKind kind, int cells, double spinUp, double revolutions) {
  return {.shape = VesselShape::standard(kind),
          .volume = 0.1,
          .speed = 0.711,
          .cells = cells,
          .spinUp = spinUp,
          .revolutions = revolutions,
          .threads = 1};
}

/// With every part that a shape can have, and a height that fills no whole number of vectors.
VesselProblem tank() {
  VesselProblem problem = vessel(ImpellerKind::pitchedBlade, 25, 0.5, 0.5);
  problem.shape.height = 1.65;
  problem.shape.baffles = 3;
  problem.shape.impellers.front().clearance = 1;
  problem.shape.impellers.push_back({.clearance = 0.35});
  problem.shape.draughtTube = {0.5, 0.6, 1.3};
  problem.shape.coneHeight = 0.3;
  problem.otherSizes = {{1, {.refined = true}}};
  return problem;
}

VesselResults resultsOf(const VesselProblem& problem) {
  VesselSimulation simulation(problem);
  REQUIRE(simulation.run() == Outcome::finished);
  return simulation.results();
}

VesselResults quickLook(ImpellerKind kind) {
  VesselProblem problem = vessel(kind, 50, 1.5, 1);
  problem.headStart = 4;
  return resultsOf(problem);
}

std::vector<double> numbersOf(const VesselResults& results) {
  std::vector<double> numbers;
  for (const char* tag : {"power_number", "dissipation_number", "flow_number", "jet_speed", "power.collision"})
    numbers.push_back(results.figure(tag).value);
  for (const VesselResults::Size& size : results.sizes)
    numbers.insert(numbers.end(), {size.beta0Mean, size.beta0Observed});
  return numbers;
}

void checkBetween(const VesselResults& results, const char* tag, double low, double high) {
  INFO(std::string(tag));
  CHECK(results.figure(tag).value > low);
  CHECK(results.figure(tag).value < high);
}

TEST_CASE("a quick look at the Rushton turbine meets the measurements") {
  const VesselResults results = quickLook(ImpellerKind::rushton);
  checkBetween(results, "power_number", 4, 7);
  checkBetween(results, "flow_number", 0.55, 1.05);
  checkBetween(results, "jet_speed", 0.35, 0.75);
  checkBetween(results, "power.unaccounted", -0.03, 0.03);
  CHECK(results.figure("beta0_observed").value == within(0.1, results.figure("beta0_mean").value));
}

TEST_CASE("a quick look at the pitched blade meets the measurements") {
  const VesselResults results = quickLook(ImpellerKind::pitchedBlade);
  checkBetween(results, "power_number", 1, 1.9);
  checkBetween(results, "flow_number", 0.55, 1.05);
  checkBetween(results, "power.unaccounted", -0.03, 0.03);
}

TEST_CASE("the vessel is stable from creeping flow, where Po falls as 1/Re, to Re 1e6") {
  const auto at = [](double reynolds, double spinUp) {
    VesselProblem problem = vessel(ImpellerKind::rushton, 27, spinUp, 1);
    problem.speed *= reynolds / problem.reynolds();
    return resultsOf(problem).figure("power_number").value;
  };
  const double creeping = at(1, 1);
  CHECK(creeping == within(0.35, 70));  // as measured; here the blades are under two cells wide
  CHECK(2 * at(2, 1) == within(0.1, creeping));
  CHECK(at(1e6, 6) == within(0.1, at(1e5, 6)));
}

TEST_CASE("a head start hands over a developed flow, and a checkpoint after it does not repeat it") {
  VesselProblem problem = vessel(ImpellerKind::rushton, 36, 0.2, 0.3);
  CHECK(resultsOf(problem).figure("power.stored").value > 0.4);
  problem.headStart = 12;
  const TemporaryFolder folder;
  VesselSimulation first(problem);
  std::vector<double> revolutions;
  const auto note = [&](const VesselSimulation::Progress& progress) { revolutions.push_back(progress.revolutions); };
  REQUIRE(first.run({.progress = note, .checkpoint = folder.path() / "run.state"}) == Outcome::finished);
  CHECK(std::ranges::is_sorted(revolutions));
  CHECK(revolutions.back() == within(0.02, 12.5));
  checkBetween(first.results(), "power.stored", -0.3, 0.3);

  problem.revolutions = 0.5;
  VesselSimulation second(problem);
  second.resume(folder.path() / "run.state");
  CHECK(second.progress().revolutions == revolutions.back());
  REQUIRE(second.run() == Outcome::finished);
  CHECK(numbersOf(second.results()) == numbersOf(resultsOf(problem)));
}

TEST_CASE("the results do not depend on the number of threads") {
  VesselProblem problem = tank();
  const std::vector<double> alone = numbersOf(resultsOf(problem));
  problem.threads = 3;
  CHECK(numbersOf(resultsOf(problem)) == alone);
}

TEST_CASE("every set of instructions that this processor has gives the results of plain code") {
  VesselProblem problem = tank();
  problem.instructions = "plain";
  const std::vector<double> plain = numbersOf(resultsOf(problem));
  for (const lattice::Kernels& kernels : lattice::availableKernels()) {
    if (kernels.name == "plain") continue;
    problem.instructions = kernels.name;
    CAPTURE(problem.instructions);
    const std::vector<double> numbers = numbersOf(resultsOf(problem));
    for (std::size_t i = 0; i < plain.size(); ++i) CHECK(numbers[i] == within(1e-3, plain[i]));
  }
  problem.instructions = "mmx";
  CHECK_THROWS_WITH_AS(VesselSimulation{problem}, doctest::Contains("plain"), InputError);
}

TEST_CASE("a size that rides on another's flow has the results of its own run") {
  VesselProblem problem = tank();
  const VesselResults::Size riding = resultsOf(problem).sizes.back();
  problem.speed = riding.speed;
  problem.volume = riding.volume;
  problem.cementation.refined = true;
  problem.otherSizes.clear();
  CHECK(resultsOf(problem).figure("beta0_observed").value == within(1e-3, riding.beta0Observed));
}

TEST_CASE("a saved flow gives a tank the β0 that was simulated") {
  const TemporaryFolder folder;
  const VesselProblem problem = tank();
  const VesselResults results = resultsOf(problem);
  results.flow.save(folder.path() / "flow.json");
  const SimulatedFlow flow = SimulatedFlow::load(folder.path() / "flow.json");
  CHECK(flow.shape.json() == problem.shape.json());
  CHECK(flow.dissipationNumber() == within(0.02, results.figure("dissipation_number").value));
  for (std::size_t i = 0; i < results.sizes.size(); ++i) {
    Agitation agitation = problem.agitationAt(results.sizes[i].volume);
    agitation.flow = std::make_shared<TankFlow>(TankFlow{{flow}, false});
    CHECK(problem.sizes()[i].cementation.observed(agitation) == within(0.005, results.sizes[i].beta0Mean));
  }
}

TEST_CASE("a run that is stopped and resumed ends as one that was not") {
  const TemporaryFolder folder;
  const std::filesystem::path checkpoint = folder.path() / "run.state";
  for (const double stopAt : {0.2, 0.6, 0.7}) {
    VesselSimulation simulation(tank());
    if (std::filesystem::exists(checkpoint)) simulation.resume(checkpoint);
    std::stop_source stop;
    const auto watch = [&](const VesselSimulation::Progress& progress) {
      if (progress.revolutions > stopAt) stop.request_stop();
    };
    REQUIRE(simulation.run({stop.get_token(), watch, checkpoint}) == Outcome::stopped);
    CHECK_THROWS(simulation.results());
  }
  VesselSimulation simulation(tank());
  simulation.resume(checkpoint);
  CHECK(simulation.progress().revolutions > 0.7);
  REQUIRE(simulation.run() == Outcome::finished);
  CHECK(numbersOf(simulation.results()) == numbersOf(resultsOf(tank())));

  VesselProblem other = tank();
  other.speed *= 2;
  CHECK_THROWS_WITH(VesselSimulation(other).resume(checkpoint), doctest::Contains("another simulation"));
  std::string bytes = readFile(checkpoint, 64 * limits::mebibyte);
  CHECK_THROWS_WITH(VesselSimulation(tank()).resume(folder.write("cut", bytes.substr(0, bytes.size() / 3))),
                    doctest::Contains("damaged"));
  bytes[bytes.size() / 2] ^= 1;
  CHECK_THROWS_WITH(VesselSimulation(tank()).resume(folder.write("changed", bytes)), doctest::Contains("damaged"));
}

TEST_CASE("a key that is null is left out, and changes no other") {
  const TemporaryFolder folder;
  const std::string file = utf8(folder.write(
      "tank.json",
      R"({"description": null, "height": 2, "cone": null, "impellers": [{"type": null, "pitch": null}]})"));
  std::vector<Message> messages;
  const VesselProblem problem = readVesselProblem(
      Value::object({{"vessel", file}, {"volume", 2}, {"speed", 30}, {"also", Value()}, {"mean_shear", Value()}}),
      messages);
  VesselShape expected;
  expected.height = 2;
  CHECK(problem.shape.json() == expected.json());
  CHECK(problem.speed == 0.5);
  CHECK(problem.otherSizes.empty());
}

TEST_CASE("a flow that blows up is noticed, and has no results") {
  VesselSimulation::State state(vessel(ImpellerKind::rushton, 18, 0, 0.01));
  state.flow.start([](const lattice::Point& at) {
    return lattice::Flow::Start{{0.9 * std::sin(at.y), 0.9 * std::sin(at.z), 0}};
  });
  state.advance();
  CHECK(state.blewUp());
  CHECK_THROWS(state.requireFinished());
}

TEST_CASE("the memory that a run takes is foreseen, and is under 130 bytes a cell") {
  VesselProblem problem = vessel(ImpellerKind::rushton, 120, 1, 1);
  const double foreseen = VesselSimulation::bytesNeeded(problem);
  CHECK(foreseen / std::pow(120, 3) < 130);
  if (const std::size_t before = os::heapInUse(); before > 0) {
    const VesselSimulation simulation(problem);
    CHECK(static_cast<double>(os::heapInUse() - before) == within(0.03, foreseen));
  }
  problem.cells = 20'000;
  CHECK_THROWS_WITH_AS(VesselSimulation{problem}, doctest::Contains("GB of memory"), InputError);
}

}  // namespace
}  // namespace gibbsflow::testing
