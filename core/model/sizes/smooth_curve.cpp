#include "core/model/sizes/smooth_curve.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "species/distribution.hpp"

namespace gibbsflow {
namespace {

double normalCdf(double z) {
  return std::erfc(-z / std::numbers::sqrt2) / 2;
}

double normalDensity(double z) {
  return std::exp(-z * z / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2;
}

/// Φ⁻¹, by Newton's method on ln Φ, which is concave and so cannot send it astray.
double probit(double share) {
  if (share > 0.5) return -probit(1 - share);
  if (share <= 0) return -HUGE_VAL;
  double z = -std::sqrt(-2 * std::log(2 * share));
  for (int step = 0; step < 6; ++step) z -= std::log(normalCdf(z) / share) * normalCdf(z) / normalDensity(z);
  return z;
}

// A flat end of the curve says nothing of its tail, which is then held to these geometric standard deviations.
constexpr double widestPan = 3;
constexpr double widestOversize = 2;

}  // namespace

SmoothCurve::SmoothCurve(const MeasuredCurve& measured, double smallest, double largest)
    : lowest_(std::log(smallest)), highest_(std::log(largest)) {
  for (const auto& [size, passing] : measured.points()) knots_.push_back({std::log(size), passing, probit(passing)});
  const std::size_t last = knots_.size() - 1;
  const auto width = [&](std::size_t i) { return knots_[i + 1].x - knots_[i].x; };
  const auto secant = [&](std::size_t i) { return (knots_[i + 1].z - knots_[i].z) / width(i); };
  for (std::size_t i = 0; i <= last; ++i) {
    const bool hasLeft = i > 0 && std::isfinite(secant(i - 1));
    const bool hasRight = i < last && std::isfinite(secant(i));
    if (hasLeft && hasRight) {
      const double left = width(i - 1) + 2 * width(i);
      const double right = 2 * width(i - 1) + width(i);
      if (secant(i - 1) > 0 && secant(i) > 0)
        knots_[i].slope = (left + right) / (left / secant(i - 1) + right / secant(i));
    } else if (hasLeft || hasRight) {
      knots_[i].slope = secant(hasLeft ? i - 1 : i);
    }
  }
}

double SmoothCurve::between(const Knot& left, const Knot& right, double x) {
  const double width = right.x - left.x;
  const double t = (x - left.x) / width;
  const double rise = right.passing - left.passing;
  if (rise == 0) return left.passing;
  // The power that meets the neighbour's slope.
  const auto power = [&](const Knot& knot) { return std::max(1.0, normalDensity(knot.z) * knot.slope * width / rise); };
  if (left.passing == 0) return rise * std::pow(t, power(right));
  if (right.passing == 1) return 1 - rise * std::pow(1 - t, power(left));
  return normalCdf(left.z + (right.z - left.z) * t * t * (3 - 2 * t) +
                   width * t * (1 - t) * (left.slope * (1 - t) - right.slope * t));
}

/// The part of a lower tail that lies under x, when none of it lies under `end`. An end above the tail is ignored.
double SmoothCurve::tail(const Knot& from, double x, double end) {
  const auto under = [&](double at) { return normalCdf(from.z + from.slope * (at - from.x)); };
  const double cut = under(end) < under(from.x) ? under(end) : 0;
  return std::max(0.0, (under(x) - cut) / (under(from.x) - cut));
}

double SmoothCurve::panSigma() const {
  return std::exp(1 / std::max(knots_.front().slope, 1 / std::log(widestPan)));
}

double SmoothCurve::passing(double size) const {
  const double x = std::log(size);
  const Knot& first = knots_.front();
  const Knot& last = knots_.back();
  constexpr double farthestZ = 5;  // for a pan or an oversize that holds everything
  if (x <= first.x) {
    if (first.passing == 0) return 0;
    return first.passing * tail({first.x, 0, std::min(first.z, farthestZ), 1 / std::log(panSigma())}, x, lowest_);
  }
  if (x >= last.x) {
    if (last.passing == 1) return 1;
    const double slope = std::max(last.slope, 1 / std::log(widestOversize));
    return 1 - (1 - last.passing) * tail({-last.x, 0, std::min(-last.z, farthestZ), slope}, -x, -highest_);
  }
  const auto right =
      std::upper_bound(knots_.begin(), knots_.end(), x, [](double value, const Knot& knot) { return value < knot.x; });
  return between(*(right - 1), *right, x);
}

std::string describePan(const MeasuredCurve& measured, const SizeGrid& grid, double smallest) {
  const double finest = measured.points().front().size;
  if (measured.pan() == 0 || finest <= grid.min()) return {};
  const SmoothCurve curve(measured, smallest, grid.max());
  const std::vector<double> shares = cutIntoCells(grid, [&](double size) { return curve.passing(size); }).shares;
  std::vector<double> inPan = shares;
  for (std::size_t cell = 0; cell < shares.size(); ++cell) inPan[cell] *= grid.shareBelow(cell, finest);
  return fmt::format(
      "the pan ({:.3g} % of the mass, under {:.4g} µm) was spread down to {:.4g} µm as a log-normal tail of sigma "
      "{:.3g} that continues the finest sizes; it holds {:.0f} % of the particles",
      100 * measured.pan(), finest, smallest < finest ? smallest : grid.min(), curve.panSigma(),
      100 * particleCount(grid, inPan) / particleCount(grid, shares));
}

}  // namespace gibbsflow
