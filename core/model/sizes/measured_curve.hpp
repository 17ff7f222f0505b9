#pragma once

#include <optional>
#include <vector>

namespace gibbsflow {

/// A size analysis as the laboratory gave it: the share of the mass that is finer than each of a few sizes.
class MeasuredCurve {
 public:
  struct Point {
    double size;     ///< µm
    double passing;  ///< 0 to 1
  };

  MeasuredCurve() = default;
  /// The sizes rise. A point without a positive, finite size of its own is dropped, and rounding is cleaned away.
  explicit MeasuredCurve(const std::vector<Point>& points);

  const std::vector<Point>& points() const { return points_; }
  /// The share that is finer than the first point, and coarser than the last.
  double pan() const { return points_.front().passing; }
  double oversize() const { return 1 - points_.back().passing; }

  /// Both interpolate linearly in log size, as laboratories do, and are undefined within the pan and the oversize.
  std::optional<double> percentile(double share) const;
  std::optional<double> passing(double size) const;

 private:
  std::vector<Point> points_;
};

/// A class of sizes in µm, from 0 for the pan and to infinity for the oversize, and how much lies in it.
struct SizeClass {
  double lower;
  double upper;
  double amount = 0;
};

/// The classes rise and do not overlap; their amounts are in any unit and not all zero.
MeasuredCurve curveOfClasses(const std::vector<SizeClass>& classes);

}  // namespace gibbsflow
