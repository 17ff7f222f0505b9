#pragma once

#include <functional>
#include <memory>
#include <stop_token>

#include "core/base/messages/message.hpp"
#include "units/kinetics/agitation.hpp"
#include "units/stirred_vessel/simulated_flow.hpp"

// Large-eddy simulation of a stirred vessel, with particles that agglomerate; see docs/vessel.md. SI units throughout.
namespace gibbsflow {

struct VesselProblem {
  /// A vessel of the same shape and Reynolds number, whose particles ride on the same flow.
  struct Size {
    double volume = 1;
    Cementation cementation;  ///< its meanShear is not used, as the flow has its own
  };

  VesselShape shape;
  double volume = 1;
  double speed = 1;  ///< rev/s
  double kinematicViscosity = 1e-6;
  Cementation cementation;
  std::vector<Size> otherSizes;

  int cells = 120;           ///< across the vessel
  double spinUp = 20;        ///< revolutions from rest, before the particles are added
  double revolutions = 10;   ///< over which all is measured
  int seed = 1;              ///< of the faint disturbance that the liquid starts with
  int threads = 0;           ///< 0 for every core
  std::string instructions;  ///< "avx512", "avx2", "sse4" or "plain"; empty for the fastest
  /// Revolutions on a grid half as fine, each at a sixteenth of the cost. The spin-up then starts from that flow.
  double headStart = 0;

  double reynolds() const;
  /// The vessel's own, and then the others.
  std::vector<Size> sizes() const;
  /// The impeller's diameter and speed in the vessel of this volume.
  Agitation agitationAt(double otherVolume) const;
  /// The command line that runs this, with the file that holds the shape, if any.
  std::string command(std::string_view vesselFile = {}) const;
};

/// Reads a problem from the options of `gibbsflow vessel`, with underscores: {"volume": "100 L", "spin_up": 5}. The key
/// "vessel" may name a vessel file. Warnings are added to `messages`. Throws InputError.
VesselProblem readVesselProblem(const Value& options, std::vector<Message>& messages);

/// Its keys `cells`, `head_start`, `spin_up`, `revolutions` and `threads`. What the problem holds are the defaults.
void readRunLength(Parameters& in, VesselProblem& problem);

struct VesselFigure {
  std::string_view tag;
  std::string_view label;
  std::string_view unit;
  double value = 0;  ///< not a number where the shape has no such figure
  double error = 0;  ///< one standard error of the mean over time; not a number where there is none
};

struct VesselResults {
  struct Size {
    double volume, speed, meanShear;  ///< the last is √(ε/ν) at the mean simulated ε
    double beta0Mean, beta0MeanError;
    double beta0Observed, beta0ObservedError;
  };

  /// Every figure, without values.
  static std::vector<VesselFigure> declared();
  /// Of a figure's tag, or of that tag with ".error". Throws InputError for another.
  VesselFigure figure(std::string_view tag) const;

  std::vector<VesselFigure> figures = declared();
  std::vector<Size> sizes;  ///< as VesselProblem::sizes
  SimulatedFlow flow;
  std::vector<Message> messages;
};

/// A plane through the vessel.
struct VesselSlice {
  enum class Quantity { speed, shearRate, beta0, count };  ///< in m/s, 1/s, m³/s and 1/m³
  enum class Plane { upright, level };                     ///< between two baffles, or through the first impeller

  int width = 0;
  int height = 0;
  double cellSize = 0;
  std::vector<double> values;  ///< row by row from the bottom; not a number outside the liquid
};

/// One quantity in every cell of the vessel.
struct VesselField {
  int width = 0;
  int height = 0;
  int components = 1;
  double cellSize = 0;
  std::vector<float> values;  ///< by z from the floor up, y, x and component; not a number outside the liquid
};

class VesselSimulation {
 public:
  enum class Outcome { finished, stopped, blewUp };
  struct Progress {
    double revolutions = 0;  ///< so far, with the spin-up
    double total = 0;
    double secondsLeft = 0;  ///< not a number until it can be told
    double powerNumber = 0;  ///< over the last revolution

    /// "revolution 3.2 of 30, power number 5.41, about 4 min to go"
    std::string text() const;
  };
  struct Control {
    std::stop_token stop;
    /// Called every few steps, on the thread that runs. It may look at the simulation.
    std::function<void(const Progress&)> progress;
    /// If not empty, the state is saved here every few minutes, on stopping, and at the end.
    std::filesystem::path checkpoint;
  };

  explicit VesselSimulation(const VesselProblem& problem);
  ~VesselSimulation();

  /// Throws InputError for what cannot be simulated, and for a grid that will not fit in memory. So does the
  /// constructor.
  static void requireFeasible(const VesselProblem& problem);
  static double bytesNeeded(const VesselProblem& problem);

  /// Goes on from a checkpoint of the same problem, which may have asked for fewer revolutions. Throws InputError,
  /// after which this simulation is of no use.
  void resume(const std::filesystem::path& checkpoint);
  /// May be called again after it has stopped.
  Outcome run(const Control& control);
  Outcome run() { return run({}); }

  Progress progress() const;
  VesselSlice slice(VesselSlice::Quantity quantity, VesselSlice::Plane plane) const;
  /// These three are for a finished run only.
  VesselResults results() const;
  /// Mean and instantaneous fields, as VTK image data. Throws InputError.
  void writeFields(const std::filesystem::path& path) const;
  /// One of those fields, by its name in that file. Throws InputError for another name.
  VesselField field(std::string_view name) const;

  struct State;

 private:
  std::unique_ptr<State> state_;
};

}  // namespace gibbsflow
