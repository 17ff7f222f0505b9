#pragma once

#include "core/lattice/flow.hpp"

namespace gibbsflow::lattice {

/// Carries counts of particles with the liquid, and lets them join. A count is held as the share of the starting one
/// that is lost, which keeps its digits however slowly it falls.
///
/// The scheme is of finite volumes: one sweep along each axis, in alternating order, with limited linear profiles. It
/// is of second order where the count is smooth. A lattice flow is not quite free of divergence, so the same fluxes
/// also move a carrier, the volume of liquid in each cell, and counts are per volume of carrier. They are thus
/// conserved, never leave the range of their neighbours, and stay uniform if they are. A small flux down the carrier's
/// gradient holds it near 1. All sides of the domain are closed.
class Transport {
 public:
  Transport(const Domain& domain, std::size_t counts, const Kernels& kernels, Crew& crew);

  /// Moves every count for this many steps of the flow. No more than half a cell should cross a face in that time.
  void carry(const Motion& motion, double steps);
  /// Lets dc/dt = −k c² act on one count. `rates` holds k times the time, over StrainBins.
  void join(std::size_t count, const Motion& motion, std::span<const float> rates);

  Field& lost(std::size_t count) { return lost_[count]; }
  const Field& lost(std::size_t count) const { return lost_[count]; }
  /// Over all the liquid.
  double meanLost(std::size_t count) const;

  void keep(Archive& archive);

 private:
  /// Neighbouring columns along x or y, from wall to wall.
  using Line = std::vector<int>;
  /// A row to each face of a line.
  struct Scratch {
    Field flux;
    Field reach;
    Field crossing;
    Field padded;  // copies of one column, with its ends repeated
  };

  void findLines(int axis);
  void findOpenings();
  void sweepLine(const Line& line, int axis, const Field& velocity, float steps, Scratch& scratch);
  void sweepColumn(int column, const Field& velocity, float steps, Scratch& scratch);
  const float* openings(int axis, int column) const { return patterns_[patternOf_[axis][column]].data(); }

  const Domain& domain_;
  Kernels kernels_;
  Crew& crew_;
  bool reversed_ = false;
  Field carrier_;
  std::vector<Field> lost_;
  std::array<std::vector<Line>, 2> lines_;
  std::vector<std::vector<float>> patterns_;   // of open faces on the high side of a column's cells; few differ
  std::array<std::vector<int>, 3> patternOf_;  // by axis and column
  std::vector<Scratch> scratch_;               // by thread
};

}  // namespace gibbsflow::lattice
