#pragma once

#include <string>
#include <vector>

#include "core/model/sizes/measured_curve.hpp"
#include "species/size_grid.hpp"

namespace gibbsflow {

/// A smooth, rising curve through every measured point, so that each measured class keeps its mass.
///
/// It is a monotone cubic (Fritsch and Butland, 1984) of z = Φ⁻¹(passing) over ln size, on which a log-normal
/// distribution is a straight line. The pan and the oversize continue that line, as log-normal tails that end at
/// `smallest` and `largest`. Between a point at 0 or 100 % and its neighbour the curve is a power of ln size.
class SmoothCurve {
 public:
  /// `measured` has at least one point. Sizes are in µm.
  SmoothCurve(const MeasuredCurve& measured, double smallest, double largest);

  double passing(double size) const;
  /// The geometric standard deviation of the pan's tail.
  double panSigma() const;

 private:
  struct Knot {
    double x;  ///< ln size
    double passing;
    double z;
    double slope = 0;  ///< dz/dx
  };

  static double between(const Knot& left, const Knot& right, double x);
  static double tail(const Knot& from, double x, double end);

  std::vector<Knot> knots_;
  double lowest_;
  double highest_;
};

/// How the pan was spread over the grid, and its part in the particle count. Empty if there is no pan to speak of.
std::string describePan(const MeasuredCurve& measured, const SizeGrid& grid, double smallest);

}  // namespace gibbsflow
