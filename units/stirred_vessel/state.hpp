#pragma once

#include "core/lattice/forcing.hpp"
#include "core/lattice/scales.hpp"
#include "core/lattice/transport.hpp"
#include "units/stirred_vessel/probes.hpp"
#include "units/stirred_vessel/simulation.hpp"

namespace gibbsflow {

/// How a problem is put on the lattice.
struct LatticePlan {
  static constexpr int stepsPerCarry = 3;
  /// Odd, so that the samples fall on both kinds of step.
  static constexpr int stepsPerSample = 5 * stepsPerCarry;
  static constexpr double startingCount = 1e13;  ///< per m³

  explicit LatticePlan(const VesselProblem& problem);

  double revolutionsIn(std::size_t samples) const { return static_cast<double>(samples) * stepsPerSample * speed; }
  /// From a power in cells and steps.
  double powerNumber(double power) const { return power / (std::pow(speed, 3) * std::pow(diameter, 5)); }

  double diameter;  ///< of the first impeller
  double speed;     ///< revolutions a step
  double viscosity;
  std::size_t spinUpSamples;
  std::size_t totalSamples;
};

/// One size of vessel, as the lattice sees it. The tables are over StrainBins.
struct SizeOnLattice {
  SizeOnLattice(const VesselProblem& problem, const VesselProblem::Size& size, const LatticePlan& plan);

  lattice::Scales scales;
  std::vector<float> beta0;
  std::vector<float> joining;  ///< β0 m0(0)/2, times the time of one carry
};

/// What has been measured, in cells and steps: a value to each sample. Powers are sums over the vessel.
struct VesselRecords {
  struct Size {
    std::vector<double> beta0;  ///< m³/s, the mean over the volume
    std::vector<double> lost;
  };

  void keep(lattice::Archive& archive);

  // From the start:
  std::vector<double> shaftPower;
  std::vector<double> kineticEnergy;
  // From the end of the spin-up:
  std::vector<double> slip;
  std::vector<double> molecular;
  std::vector<double> eddies;
  std::vector<double> damping;
  std::vector<double> discharge;
  std::array<std::vector<double>, DischargeProbes::jetRadii.size()> jets;  ///< one profile after another
  std::vector<Size> sizes;
  std::vector<double> cellsByStrain;  ///< over StrainBins, summed over the samples
};

/// The parts of a simulation. Only the files of this folder see it.
struct VesselSimulation::State {
  /// Sums over the samples in each cell. The last two are of the first size.
  enum Summed { velocityX, velocityY, velocityZ, dissipation, beta0, lost, summedCount };

  explicit State(const VesselProblem& given);

  std::size_t samples() const { return records.shaftPower.size(); }
  /// The grid that the next steps are taken on.
  const State& active() const { return coarse ? *coarse : *this; }
  /// In the box round the vessel.
  double updatesPerSample() const;
  bool blewUp() const;
  void requireFinished() const;
  /// Takes the steps up to the next sample, and that sample; during a head start, those of the coarse grid.
  void advance();
  void keep(lattice::Archive& archive);
  /// ε in cells and steps.
  double dissipationAt(double strain) const;

  VesselProblem problem;
  LatticePlan plan;
  std::vector<SizeOnLattice> sizes;
  lattice::Kernels kernels;
  lattice::Domain domain;
  lattice::Crew crew;
  lattice::Flow flow;
  lattice::Rotor rotor;
  lattice::Transport transport;
  DischargeProbes probes;
  std::vector<lattice::Field> sums;
  VesselRecords records;
  std::unique_ptr<State> coarse;  ///< until the head start is over
  double headStart = 0;           ///< in revolutions, as rounded to its samples
  double headStartUpdates = 0;

  // Of this process, for the speed and the time left:
  double setUpSeconds = 0;
  double seconds = 0;
  double updates = 0;     ///< of cells, in the box round the vessel
  double workBefore = 0;  ///< that a checkpoint had done

 private:
  void advanceHeadStart();
  void measure();
  std::vector<double> sumFields();
};

}  // namespace gibbsflow
