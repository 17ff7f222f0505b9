#include "units/separation/partition.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "units/common.hpp"
#include "units/separation/survey.hpp"

namespace gibbsflow {
namespace {

struct Shares {
  double coarse;
  double fine;
};

/// A curve at each cell's size, or its mean over `window` of the cell's width.
template <typename Curve>
Partition tabulate(const SizeGrid& grid, double window, const Curve& curve) {
  const int points = window > 0 ? 32 : 1;
  Partition partition;
  for (const double size : grid.sizes()) {
    Shares sum{0, 0};
    for (int p = 0; p < points; ++p) {
      const double offset = window * ((p + 0.5) / points - 0.5);
      const Shares shares = curve(points == 1 ? size : size * std::exp2(offset / (3 * grid.refine())));
      sum = {sum.coarse + shares.coarse, sum.fine + shares.fine};
    }
    partition.coarse.push_back(sum.coarse / points);
    partition.fine.push_back(sum.fine / points);
  }
  return partition;
}

/// A smooth curve is best taken at the cell's size. One that turns within a cell is averaged over it, or else
/// results would move in steps with the cut. Undivided bins are left alone, as the textbook method.
double windowFor(const SizeGrid& grid, double sharpness) {
  const double turnsPerCell = sharpness * std::numbers::ln2 / (3 * grid.refine());
  return grid.refine() == 1 ? 0 : std::clamp(turnsPerCell / 1.5 - 1, 0.0, 1.0);
}

struct Cut {
  double d50;
  double sharpness;
};

Cut readCut(Parameters& in) {
  return {in.number(Number("d50", dim::size, "Size that classification divides evenly").above(0).example(70)),
          in.number(Number("sharpness", dim::none, "Larger is a cleaner cut").above(0).atMost(1e4).example(2))};
}

/// Lynch's curve at z = b x, with the hook 1 + β z on the fine side.
Shares hookedShares(double z, double sharpness, double beta) {
  // The odds (e^(s z) − 1)/(e^s − 1), in a form that cannot overflow.
  const double s = sharpness;
  const double odds = std::exp(std::clamp(s * (z - 1), -300.0, 300.0)) * std::expm1(-s * z) / std::expm1(-s);
  return {(odds - beta * z) / (1 + odds), (1 + beta * z) / (1 + odds)};
}

/// The b at which they are even. Beyond it, the coarse side stays ahead.
double evenPoint(double sharpness, double beta) {
  if (beta == 0) return 1;
  const auto beyond = [=](double z) { return hookedShares(z, sharpness, beta).coarse > 0.5; };
  double low = 1;
  double high = 2;
  while (!beyond(high) && std::isfinite(high)) high *= 2;
  for (double middle = (low + high) / 2; middle > low && middle < high; middle = (low + high) / 2)
    (beyond(middle) ? high : low) = middle;
  return high;
}

constexpr Model<Partition> models[]{rosinRammlerCurve, lynchCurve, whitenCurve, tableCurve, surveyedCurve};

}  // namespace

Partition Partition::allCoarse(const SizeGrid& grid) {
  return {std::vector<double>(grid.cellCount(), 1), std::vector<double>(grid.cellCount(), 0)};
}

Partition Partition::rosinRammler(const SizeGrid& grid, double d50, double sharpness) {
  return tabulate(grid, windowFor(grid, sharpness), [=](double size) {
    const double exponent = std::min(std::numbers::ln2 * std::pow(size / d50, sharpness), 1e3);
    return Shares{-std::expm1(-exponent), exponent < 300 ? std::exp(-exponent) : 0};
  });
}

Partition Partition::whiten(const SizeGrid& grid, double d50, double sharpness, double beta) {
  const double b = evenPoint(sharpness, beta);
  return tabulate(grid, windowFor(grid, b * sharpness),
                  [=](double size) { return hookedShares(b * size / d50, sharpness, beta); });
}

bool Partition::dipsBelowZero(double bypass) const {
  constexpr double rounding = 1e-12;
  return (1 - bypass) * std::ranges::max(fine) > 1 + rounding;
}

Partition Partition::floored(double bypass) const {
  Partition held = *this;
  for (std::size_t i = 0; i < fine.size(); ++i) {
    if (bypass + (1 - bypass) * coarse[i] >= 0) continue;
    held.fine[i] = 1 / (1 - bypass);
    // Rounded towards zero, so that no flow comes out negative.
    held.coarse[i] = -bypass / (1 - bypass) * (1 - 4 * std::numeric_limits<double>::epsilon());
  }
  return held;
}

Partition readRosinRammler(Parameters& in) {
  const Cut cut = readCut(in);
  return Partition::rosinRammler(in.grid(), cut.d50, cut.sharpness);
}

Partition readLynch(Parameters& in) {
  const Cut cut = readCut(in);
  return Partition::whiten(in.grid(), cut.d50, cut.sharpness, 0);
}

Partition readWhiten(Parameters& in) {
  const Cut cut = readCut(in);
  const double beta = in.number(Number("beta", dim::none, "Depth of the fish-hook; 0 gives the lynch curve")
                                    .between(0, 100)
                                    .byDefault(0)
                                    .example(0.5));
  return Partition::whiten(in.grid(), cut.d50, cut.sharpness, beta);
}

Partition readPartitionTable(Parameters& in) {
  std::vector<double> sizes = in.numbers(Number("sizes", dim::size, "Rising sizes").above(0), {20, 45, 75, 150});
  const std::vector<double> shares =
      in.numbers(Number("to_coarse", dim::fraction,
                        "Share of each size that goes to the coarse side; linear in log size between them")
                     .between(0, 1),
                 {0, 0.25, 0.55, 1});
  if (!requireRising(in, "sizes", sizes, 2) || !requireCount(in, "to_coarse", shares.size(), sizes.size(), "size")) {
    return Partition::allCoarse(in.grid());
  }
  for (double& size : sizes) size = std::log(size);
  return tabulate(in.grid(), in.grid().refine() == 1 ? 0 : 1, [&](double size) {
    const double coarse = Interpolation(sizes, std::log(size)).of(shares);
    return Shares{coarse, 1 - coarse};
  });
}

Partition readPartition(Parameters& in) {
  return in.model(models);
}

void warnOfDip(const Partition& partition, double bypass, UnitReport& report) {
  if (!partition.dipsBelowZero(bypass)) return;
  report.messages.push_back(
      {Severity::warning, "partition",
       fmt::format(
           "its fish-hook needs a bypass of at least {:.3g}, and with {:.3g} would send less than nothing of some "
           "sizes to the coarse side; none of those goes there",
           1 - 1 / std::ranges::max(partition.fine), bypass)});
}

}  // namespace gibbsflow
