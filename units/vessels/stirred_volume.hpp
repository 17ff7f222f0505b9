#pragma once

#include "units/vessels/vessel.hpp"

namespace gibbsflow {

/// A well-mixed part of a vessel at steady state: the whole of a tank, or one stage of a pipe.
///
///     N = N_inlet + growth + nucleation + agglomeration + breakage,   all at the state of the contents.
///
/// The liquor follows from the particles' count and surface, so the unknowns are the counts N alone. The Jacobian is
/// a profile matrix plus three rank-one terms, for the count, the surface and the growth term's edge sum.
/// With retention r the unknowns are the counts inside, r N. The streams called `contents` here are still the outflow.
class StirredVolume {
 public:
  StirredVolume(const Vessel& vessel, double part) : vessel_(vessel), part_(part) {}

  /// `contents` comes in as a guess, or empty. Throws UnitFailure.
  void solve(const Inlet& inlet, Stream& contents) const;
  /// Its one outlet is the contents.
  std::unique_ptr<Follower> follower() const;
  /// The change of solved contents for each column of the inlet's.
  Matrix linearise(const Inlet& inlet, const Stream& contents, const Matrix& change) const;
  /// Of solved contents, whose temperature is set here.
  VesselTotals totals(const Inlet& inlet, Stream& contents) const;

 private:
  const Vessel& vessel_;
  double part_;
};

}  // namespace gibbsflow
