#include "units/stirred_vessel/state.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <random>
#include <utility>

#include "core/base/messages/suggest.hpp"
#include "core/base/system.hpp"
#include "core/lattice/archive.hpp"
#include "core/lattice/smagorinsky.hpp"
#include "units/kinetics/local_shear.hpp"
#include "units/stirred_vessel/geometry.hpp"

namespace gibbsflow {
namespace {

using lattice::Flow;
using lattice::StrainBins;
using std::numbers::pi;

constexpr double fastestTip = 0.1;            // cells a step; faster, and the liquid would be noticeably compressible
constexpr double highestViscosity = 1.0 / 6;  // beyond a relaxation time of 1, walls begin to slip
constexpr double rampRevolutions = 0.25;      // the impeller gathers speed over twice the time that these would take

lattice::Kernels chooseKernels(const std::string& name) {
  std::vector<std::string> names;
  for (const lattice::Kernels& kernels : lattice::availableKernels()) {
    if (name.empty() || kernels.name == name) return kernels;
    names.emplace_back(kernels.name);
  }
  throw InputError("instructions",
                   fmt::format("this processor has no \"{}\"; it has {}", name, listInWords(names, "and")));
}

VesselProblem headStartOf(VesselProblem problem) {
  problem.cells = std::max(problem.cells / 2, static_cast<int>(leastCellsFor(problem.shape).across));
  problem.spinUp = std::exchange(problem.headStart, 0);
  problem.otherSizes.clear();
  return problem;
}

}  // namespace

LatticePlan::LatticePlan(const VesselProblem& problem)
    : diameter(problem.shape.impellers.front().diameter * problem.cells) {
  const double widest = std::ranges::max(problem.shape.impellers, {}, &VesselShape::Impeller::diameter).diameter;
  speed = std::min(fastestTip / (pi * widest * problem.cells),
                   highestViscosity * problem.reynolds() / (diameter * diameter));
  viscosity = speed * diameter * diameter / problem.reynolds();
  const auto samplesIn = [this](double revolutions) {
    return static_cast<std::size_t>(std::ceil(revolutions / revolutionsIn(1)));
  };
  spinUpSamples = samplesIn(problem.spinUp);
  totalSamples = spinUpSamples + samplesIn(problem.revolutions);
}

SizeOnLattice::SizeOnLattice(const VesselProblem& problem, const VesselProblem::Size& size, const LatticePlan& plan)
    : scales(problem.shape.diameterFor(size.volume) / problem.cells,
             plan.speed / problem.agitationAt(size.volume).speed) {
  constexpr double negligible = 1e-30;  // smaller floats are slow on some processors
  const auto flushed = [](double value) { return static_cast<float>(value < negligible ? 0 : value); };
  for (int bin = 0; bin < StrainBins::count; ++bin) {
    const double strain = StrainBins::middle(bin);
    const double eddies = lattice::eddyDissipation(strain) / plan.viscosity;
    const double rate = cementedAt(
        size.cementation, {1, scales.perSecond(std::sqrt(strain * strain + eddies)), scales.perSecond(strain)});
    beta0.push_back(flushed(rate));
    joining.push_back(flushed(rate * LatticePlan::startingCount / 2 * scales.seconds(LatticePlan::stepsPerCarry)));
  }
}

void VesselRecords::keep(lattice::Archive& archive) {
  for (std::vector<double>* list :
       {&shaftPower, &kineticEnergy, &slip, &molecular, &eddies, &damping, &discharge, &cellsByStrain})
    archive.list(*list);
  for (std::vector<double>& jet : jets) archive.list(jet);
  for (Size& size : sizes) {
    archive.list(size.beta0);
    archive.list(size.lost);
  }
}

VesselSimulation::State::State(const VesselProblem& given)
    : problem(given),
      plan(problem),
      kernels(chooseKernels(problem.instructions)),
      domain(outlineOf(problem.shape, problem.cells)),
      crew(problem.threads > 0 ? problem.threads : static_cast<int>(os::usableCores())),
      flow(domain, plan.viscosity, kernels, crew),
      rotor(domain, plan.viscosity, markersOf(problem.shape, problem.cells, problem.reynolds())),
      transport(domain, problem.sizes().size(), kernels, crew),
      probes(problem.shape, domain) {
  for (const VesselProblem::Size& size : problem.sizes()) sizes.emplace_back(problem, size, plan);
  for (int i = 0; i < summedCount; ++i) sums.emplace_back(domain.columns().size(), domain.height());
  records.sizes.resize(sizes.size());
  records.cellsByStrain.resize(StrainBins::count);

  if (problem.headStart > 0) {
    coarse = std::make_unique<State>(headStartOf(problem));
    headStart = coarse->plan.revolutionsIn(coarse->plan.spinUpSamples);
    headStartUpdates = coarse->updatesPerSample() * static_cast<double>(coarse->plan.spinUpSamples);
    return;
  }
  // Without a disturbance, only rounding would break the vessel's symmetry.
  const double amplitude = 1e-3 * pi * plan.speed * plan.diameter;
  std::mt19937 random(problem.seed);
  const auto noise = [&] { return amplitude * (std::ldexp(random(), -31) - 1); };
  flow.start([&](const lattice::Point& /*place*/) { return Flow::Start{{noise(), noise(), noise()}}; });
}

double VesselSimulation::State::updatesPerSample() const {
  return std::pow(domain.width(), 2) * domain.height() * LatticePlan::stepsPerSample;
}

double VesselSimulation::State::dissipationAt(double strain) const {
  return plan.viscosity * strain * strain + lattice::eddyDissipation(strain);
}

bool VesselSimulation::State::blewUp() const {
  if (coarse) return coarse->blewUp();
  // No sound flow has all its liquid as fast as the tips. Written so that a sum that is not a number fails too.
  return samples() > 0 && !(records.kineticEnergy.back() < domain.volume() * fastestTip * fastestTip);
}

void VesselSimulation::State::requireFinished() const {
  if (blewUp() || samples() < plan.totalSamples)
    throw std::logic_error("a simulation that has not finished has no results");
}

void VesselSimulation::State::advanceHeadStart() {
  coarse->advance();
  if (coarse->blewUp() || coarse->samples() < coarse->plan.spinUpSamples) return;
  flow.startFrom(coarse->flow, plan.speed * plan.diameter / (coarse->plan.speed * coarse->plan.diameter));
  coarse.reset();
}

void VesselSimulation::State::advance() {
  if (coarse) return advanceHeadStart();
  const bool measuring = samples() >= plan.spinUpSamples;
  double shaftWork = 0;
  double liquidWork = 0;
  for (int step = 1; step <= LatticePlan::stepsPerSample; ++step) {
    const double due = headStart + plan.revolutionsIn(samples()) + step * plan.speed;
    const double pace = std::min(due / (2 * rampRevolutions), 1.0);
    const double turned = pace < 1 ? due * pace / 2 : due - rampRevolutions;
    const double angularSpeed = 2 * pi * plan.speed * pace;
    const lattice::Rotor::Effort effort = rotor.push(flow, 2 * pi * turned, angularSpeed);
    shaftWork += effort.torque * angularSpeed;
    liquidWork += effort.work;

    const bool carrying = measuring && step % LatticePlan::stepsPerCarry == 0;
    const Flow::Record between = carrying ? Flow::Record::motion : Flow::Record::nothing;
    flow.step(step == LatticePlan::stepsPerSample ? Flow::Record::energy : between, rotor.forced());
    if (!carrying) continue;
    transport.carry(flow.motion(), LatticePlan::stepsPerCarry);
    for (std::size_t i = 0; i < sizes.size(); ++i) transport.join(i, flow.motion(), sizes[i].joining);
  }
  records.shaftPower.push_back(shaftWork / LatticePlan::stepsPerSample);
  records.kineticEnergy.push_back(flow.energy().kinetic);
  if (!measuring) return;
  records.slip.push_back((shaftWork - liquidWork) / LatticePlan::stepsPerSample);
  measure();
}

/// Adds this moment to the sums, and gives the number of cells in each of StrainBins.
std::vector<double> VesselSimulation::State::sumFields() {
  constexpr std::size_t columnsAtOnce = 128;
  const lattice::Motion& motion = flow.motion();
  const float* rates = sizes.front().beta0.data();
  std::vector<std::vector<std::uint32_t>> tallies(crew.size(), std::vector<std::uint32_t>(StrainBins::count));
  crew.share(domain.columns().size(), columnsAtOnce, [&](std::size_t begin, std::size_t end, int member) {
    const int height = domain.height();
    const auto add = [height](const float* values, float* sum) {
#pragma omp simd
      for (int z = 0; z < height; ++z) sum[z] += values[z];
    };
    std::uint32_t* tally = tallies[member].data();
    for (std::size_t column = begin; column < end; ++column) {
      for (int axis = 0; axis < 3; ++axis) add(motion.velocity[axis][column], sums[velocityX + axis][column]);
      add(transport.lost(0)[column], sums[lost][column]);
      const float* strain = motion.strain[column];
      float* dissipations = sums[dissipation][column];
      float* constants = sums[beta0][column];
      for (int z = domain.columns()[column].floor; z < height; ++z) {
        const int bin = StrainBins::of(strain[z]);
        ++tally[bin];
        constants[z] += rates[bin];
        dissipations[z] += static_cast<float>(dissipationAt(strain[z]));
      }
    }
  });
  std::vector<double> cells(StrainBins::count);
  for (const std::vector<std::uint32_t>& tally : tallies)
    std::ranges::transform(cells, tally, cells.begin(), std::plus());
  return cells;
}

void VesselSimulation::State::measure() {
  const std::vector<double> cells = sumFields();
  const auto total = [&cells](const auto& ofBin) {
    double sum = 0;
    for (int bin = 0; bin < StrainBins::count; ++bin) sum += cells[bin] * ofBin(bin);
    return sum;
  };
  std::ranges::transform(records.cellsByStrain, cells, records.cellsByStrain.begin(), std::plus());
  records.molecular.push_back(plan.viscosity *
                              total([](int bin) { return StrainBins::middle(bin) * StrainBins::middle(bin); }));
  records.eddies.push_back(total([](int bin) { return lattice::eddyDissipation(StrainBins::middle(bin)); }));
  records.damping.push_back(flow.energy().taken - records.molecular.back() - records.eddies.back());
  records.discharge.push_back(probes.discharge(flow.motion()));
  for (std::size_t i = 0; i < records.jets.size(); ++i)
    std::ranges::copy(probes.jet(i, flow.motion()), std::back_inserter(records.jets[i]));
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    records.sizes[i].beta0.push_back(total([&](int bin) { return sizes[i].beta0[bin]; }) / domain.volume());
    records.sizes[i].lost.push_back(transport.meanLost(i));
  }
}

void VesselSimulation::State::keep(lattice::Archive& archive) {
  coarse.reset();  // nothing is kept until the head start is over
  records.keep(archive);
  flow.keep(archive);
  transport.keep(archive);
  for (lattice::Field& sum : sums) archive.values(sum.values());
}

}  // namespace gibbsflow
