#include <fmt/core.h>

#include <algorithm>

#include "core/base/system.hpp"
#include "units/stirred_vessel/simulation.hpp"
#include "units/stirred_vessel/standalone.hpp"

namespace gibbsflow {
namespace {

constexpr std::size_t mostSizes = 32;

int wholeNumber(Parameters& in, std::string_view key, std::string_view help, int low, int high, int byDefault) {
  return static_cast<int>(in.number(Number(key, dim::none, help).between(low, high).whole().byDefault(byDefault)));
}

void readLiquidAndParticles(Parameters& in, VesselProblem& problem) {
  problem.speed = in.number(Number("speed", dim::rotation, "Impeller speed").above(0).atMost(1e6)) / 60;
  problem.kinematicViscosity = in.number(Number("kinematic_viscosity", dim::kinematicViscosity, "Of the liquid")
                                             .above(0)
                                             .byDefault(problem.kinematicViscosity));
  problem.cementation = readCementation(in);
  in.when(in.given("also"), "with other sizes", [&] {
    for (const double volume : in.numbers(Number("also", dim::volume, "Other sizes, at the same Re").above(0), {1}))
      problem.otherSizes.push_back({volume, problem.cementation});
    if (problem.otherSizes.size() > mostSizes)
      in.refuse("also", fmt::format("there are {} sizes; the limit is {}", problem.otherSizes.size(), mostSizes));
  });
}

/// A problem that still lacks its shape and volume, and what they come from.
struct VesselOptions {
  VesselProblem problem;
  std::string file;
  ImpellerKind kind{};
  std::optional<double> volume;
};

VesselOptions readOptions(Parameters& in) {
  VesselOptions options;
  options.file = in.text("vessel", "A vessel file", false);
  options.kind = readImpellerKind(in, "impeller");
  options.volume = in.optionalNumber(Number("volume", dim::volume, "Of the liquid").above(0));
  VesselProblem& problem = options.problem;
  readLiquidAndParticles(in, problem);
  readRunLength(in, problem);
  problem.seed = wholeNumber(in, "seed", "Of the starting disturbance", 0, 1'000'000'000, problem.seed);
  problem.instructions = in.text("instructions", "Vector instructions; the fastest if not given", false);
  return options;
}

}  // namespace

Agitation VesselProblem::agitationAt(double otherVolume) const {
  const Agitation own{.volume = volume,
                      .speed = speed,
                      .diameter = shape.impellers.front().diameter * shape.diameterFor(volume),
                      .kinematicViscosity = kinematicViscosity};
  return scaleUp(own, otherVolume, ScaleUpRule::reynolds);
}

double VesselProblem::reynolds() const {
  return agitationAt(volume).reynolds();
}

std::vector<VesselProblem::Size> VesselProblem::sizes() const {
  std::vector<Size> all{{volume, cementation}};
  all.insert(all.end(), otherSizes.begin(), otherSizes.end());
  return all;
}

std::string VesselProblem::command(std::string_view vesselFile) const {
  const ImpellerKind kind = shape.impellers.front().kind;
  const bool standard = shape.json() == VesselShape::standard(kind).json();
  return fmt::format(
      "gibbsflow vessel {} --volume {} --speed '{} rev/s' --kinematic-viscosity {} --cells {} --spin-up {} "
      "--revolutions {} --seed {}{}",
      standard ? fmt::format("--impeller {}", nameOf(kind))
               : std::string(vesselFile.empty() ? "VESSEL.json" : vesselFile),
      volume, speed, kinematicViscosity, cells, spinUp, revolutions, seed,
      headStart > 0 ? fmt::format(" --head-start {}", headStart) : "");
}

void readRunLength(Parameters& in, VesselProblem& problem) {
  problem.cells = wholeNumber(in, "cells", "Across the vessel", 16, 100'000, problem.cells);
  problem.headStart = in.number(Number("head_start", dim::none, "Revolutions on a coarser grid, before the spin-up")
                                    .between(0, 1e5)
                                    .byDefault(problem.headStart));
  problem.spinUp =
      in.number(Number("spin_up", dim::none, "Revolutions before measuring").between(0, 1e5).byDefault(problem.spinUp));
  problem.revolutions = in.number(
      Number("revolutions", dim::none, "Revolutions measured").above(0).atMost(1e5).byDefault(problem.revolutions));
  problem.threads = wholeNumber(in, "threads", "0 for every core", 0, 1024, problem.threads);
}

VesselProblem readVesselProblem(const Value& options, std::vector<Message>& messages) {
  auto [problem, file, kind, volume] = Standalone(options, "vessel").read(readOptions);
  const VesselFile read =
      file.empty() ? VesselFile{VesselShape::standard(kind)} : loadVesselFile(pathFromUtf8(file), kind);
  if (!volume && !read.volume)
    throw InputError("vessel.volume", "the volume is needed, unless a vessel file gives the vessel's diameter");
  problem.shape = read.shape;
  problem.volume = volume ? *volume : *read.volume;
  const auto other = [asked = kind](const VesselShape::Impeller& impeller) { return impeller.kind != asked; };
  if (options.find("impeller") != nullptr && read.namesImpellers && std::ranges::any_of(read.shape.impellers, other)) {
    messages.push_back({Severity::warning, "vessel.impeller",
                        fmt::format("{} is not used, since the vessel file gives each impeller's type", nameOf(kind))});
  }
  constexpr double sameVolume = 0.01;
  if (read.volume && std::abs(problem.volume / *read.volume - 1) > sameVolume) {
    messages.push_back(
        {Severity::notice, "vessel.volume",
         fmt::format("the file's vessel holds {:.4g} m³, and is scaled to {:.4g} m³", *read.volume, problem.volume)});
  }
  return problem;
}

}  // namespace gibbsflow
