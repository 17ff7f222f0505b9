#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "units/common.hpp"
#include "units/crushing/crushing.hpp"

namespace gibbsflow {
namespace {

/// Sends `share` of each parent's mass to the nucleus size, and the rest one bin down.
/// Particles that are no larger than what they would make stay as they are.
Matrix toNucleus(const SizeGrid& grid, double share) {
  const std::span<const double> masses = grid.particleMasses();
  const SizeGrid::Placement fines = grid.placeNucleus();
  const double here = fines.here * masses[fines.cell] / grid.nucleusMass();
  const std::size_t bin = grid.refine();
  Matrix shares(masses.size(), masses.size());
  for (std::size_t parent = 0; parent < masses.size(); ++parent) {
    if (masses[parent] < 1.999 * grid.nucleusMass()) {
      shares(parent, parent) = 1;
      continue;
    }
    shares(fines.cell, parent) += share * here;
    shares(fines.cell + 1, parent) += share * (1 - here);
    shares(parent - bin, parent) += 1 - share;
  }
  return shares;
}

/// `below(x/y)` is the share of a parent's mass that ends finer than x, for a parent of size y.
Matrix fromCumulative(const SizeGrid& grid, const std::function<double(double)>& below) {
  const std::size_t n = grid.cellCount();
  std::vector<double> belowEdge(n);  // by how many cells the edge lies under the parent's own lower edge
  for (std::size_t down = 0; down < n; ++down) belowEdge[down] = below(grid.edges()[0] / grid.sizes()[down]);
  Matrix shares(n, n);
  for (std::size_t parent = 0; parent < n; ++parent) {
    for (std::size_t i = 0; i <= parent; ++i)
      shares(i, parent) = (i == parent ? 1 : belowEdge[parent - i - 1]) - (i == 0 ? 0 : belowEdge[parent - i]);
  }
  return shares;
}

Matrix austin(Parameters& in) {
  const double phi =
      in.number(Number("phi", dim::fraction, "Share that breaks by the exponent gamma").between(0, 1).byDefault(0.5));
  const double gamma = in.number(Number("gamma", dim::none, "Exponent of the fine fragments").above(0).byDefault(1));
  const double beta = in.number(Number("beta", dim::none, "Exponent of the coarse fragments").above(0).byDefault(4));
  return fromCumulative(in.grid(), [=](double x) { return phi * std::pow(x, gamma) + (1 - phi) * std::pow(x, beta); });
}

Matrix broadbentCallcott(Parameters& in) {
  return fromCumulative(in.grid(), [](double x) { return std::expm1(-x) / std::expm1(-1.0); });
}

bool checkRows(Parameters& in, const std::vector<std::vector<double>>& rows) {
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const std::vector<double>& row = rows[k];
    const double* end = row.data() + std::min(row.size(), k + 1);
    const double sum = std::accumulate(row.data(), end, 0.0);
    if (std::any_of(end, row.data() + row.size(), [](double share) { return share > 0; })) {
      in.refuse("shares", fmt::format("row {} sends mass to a coarser interval than its own", k + 1));
      return false;
    }
    if (sum != 0 && std::abs(sum - 1) > 1e-6) {
      in.refuse("shares", fmt::format("row {} adds up to {:.7g}, and must add up to 1, or to 0 if it does not break",
                                      k + 1, sum));
      return false;
    }
  }
  return true;
}

/// Fragments are spread evenly in log size over their interval. Those that stay in the parent's keep its size.
Matrix table(Parameters& in) {
  const std::vector<double> sizes =
      in.numbers(Number("sizes", dim::size, "Rising edges of the intervals").atLeast(0), {1, 20, 45, 1000});
  const std::vector<std::vector<double>> rows =
      in.rows(Number("shares", dim::fraction,
                     "A row to each parent interval: the share of its mass that lands in each interval, finest first")
                  .between(0, 1),
              {{1}, {1, 0}, {0.4, 0.6, 0}});
  const SizeGrid& grid = in.grid();
  const std::size_t n = grid.cellCount();
  Matrix shares(n, n);
  for (std::size_t i = 0; i < n; ++i) shares(i, i) = 1;
  if (!requireRising(in, "sizes", sizes, 2) || !requireCount(in, "shares", rows.size(), sizes.size() - 1, "interval") ||
      !checkRows(in, rows))
    return shares;

  Matrix overlap(rows.size(), n);
  for (std::size_t k = 0; k < rows.size(); ++k) {
    for (std::size_t i = 0; i < n; ++i) overlap(k, i) = grid.shareBelow(i, sizes[k + 1]) - grid.shareBelow(i, sizes[k]);
  }
  for (std::size_t k = 0; k < rows.size(); ++k) {
    for (std::size_t target = 0; target < std::min(k, rows[k].size()); ++target) {
      const double width = std::accumulate(overlap.row(target).begin(), overlap.row(target).end(), 0.0);
      for (std::size_t parent = 0; parent < n; ++parent) {
        const double moved = overlap(k, parent) * rows[k][target];
        if (moved == 0) continue;
        shares(parent, parent) -= moved;
        if (width == 0) shares(0, parent) += moved;  // an interval under the grid
        for (std::size_t i = 0; width > 0 && i <= parent; ++i) shares(i, parent) += moved * overlap(target, i) / width;
      }
    }
  }
  for (std::size_t i = 0; i < n; ++i) shares(i, i) = std::max(shares(i, i), 0.0);
  return shares;
}

constexpr Model<Matrix> models[]{
    {"fines", "All to the nucleus size", [](Parameters& in) { return toNucleus(in.grid(), 1); }},
    {"attrition", "Each particle moves one bin down, and what it loses goes to the nucleus size",
     [](Parameters& in) { return toNucleus(in.grid(), 0.5); }},
    {"table", "Shares by size interval", table},
    {"austin", "phi (x/y)^gamma + (1 − phi)(x/y)^beta of a parent y ends finer than x", austin},
    {"broadbent_callcott", "(1 − e^(−x/y))/(1 − 1/e) of a parent y ends finer than x", broadbentCallcott,
     "Broadbent–Callcott"},
};

}  // namespace

Matrix readBreakageFunction(Parameters in) {
  return in.model(models);
}

}  // namespace gibbsflow
