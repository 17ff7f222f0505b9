#pragma once

#include "core/model/flowsheet/unit.hpp"
#include "units/kinetics/kernels.hpp"

namespace gibbsflow {

/// Whether agglomeration without a cutoff sends mass to the top of any grid.
///
/// A large particle of volume v sweeps up the others, and in one residence time gains s times its own volume:
///
///     s = β τ Σ kernel(v, v_j) n_j v_j / v
///
/// If the kernel is of degree above 1 in volume, s has no bound. If it is of degree 1, the mass above v in a stirred
/// tank falls as v^(1 − 1/s), and so not at all from s = 1. For Golovin's kernel that is where the count has halved.
class Gelation {
 public:
  Gelation() = default;
  Gelation(const SizeGrid& grid, const Kernel& kernel);

  /// Warns if the kernel is why `contents` reach the top of the grid. `joining` is that of Intensities.
  void diagnose(const Stream& contents, double joining, bool stirred, UnitReport& report) const;

 private:
  double degree_ = 0;
  std::vector<double> sweep_;  // by cell, s for each t/h there and each unit of `joining`; empty below degree 1
};

}  // namespace gibbsflow
