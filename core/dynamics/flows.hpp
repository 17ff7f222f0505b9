#pragma once

#include "core/dynamics/station.hpp"
#include "core/solver/network_solver.hpp"

namespace gibbsflow {

/// The streams at one instant. A full tank passes on at once the volume that it gets, so every loop has to be solved,
/// whether or not it holds anything. Loops are torn behind tanks, where only the size of the flow is unknown.
class Flows {
 public:
  /// The stations must stay where they are. Streams that none of them makes keep the values given here.
  Flows(std::span<Station> stations, std::vector<Stream> streams, const Flowsheet& flowsheet);

  /// For what the stations hold, starting from the last answer. Throws UnitFailure.
  void find();

  const std::vector<Stream>& streams() const { return streams_; }
  /// Every station, each after those that feed it but for the tears.
  std::vector<const Station*> order() const;

 private:
  struct Stage {
    Part part;                       // as the steady solver has it
    std::vector<std::size_t> order;  // of stations
    std::vector<std::size_t> tears;
    std::vector<std::size_t> primed;  // the stations whose outlets are torn
    bool stubborn = false;            // substitution has failed on it
    std::vector<std::shared_ptr<const LoopMemory>> memory;
  };

  Stage plan(Part part, std::vector<bool> known) const;
  bool substitute(const Stage& stage);
  void solveByNewton(Stage& stage);

  std::span<Station> stations_;
  std::vector<Stream> streams_;
  Network network_;
  std::vector<Stage> stages_;
};

Network networkOf(const Flowsheet& flowsheet);

}  // namespace gibbsflow
