#include <algorithm>
#include <cmath>

#include "units/common.hpp"
#include "units/crushing/crushing.hpp"

namespace gibbsflow {
namespace {

using Selection = std::vector<double>;

Selection atEachSize(const SizeGrid& grid, const std::function<double(double)>& law) {
  Selection shares;
  for (const double size : grid.sizes()) shares.push_back(std::clamp(law(size), 0.0, 1.0));
  return shares;
}

Selection constant(Parameters& in) {
  return Selection(in.grid().cellCount(),
                   in.number(Number("fraction", dim::fraction, "Share of every size").between(0, 1).byDefault(0.5)));
}

Selection table(Parameters& in) {
  const std::vector<double> sizes =
      in.numbers(Number("sizes", dim::size, "Rising edges of the intervals").atLeast(0), {20, 45, 150, 1000});
  const std::vector<double> fractions =
      in.numbers(Number("fractions", dim::fraction, "Share selected in each interval; none outside them").between(0, 1),
                 {0.1, 0.4, 0.8});
  const SizeGrid& grid = in.grid();
  Selection shares(grid.cellCount());
  if (!requireRising(in, "sizes", sizes, 2) ||
      !requireCount(in, "fractions", fractions.size(), sizes.size() - 1, "interval"))
    return shares;
  for (std::size_t i = 0; i < shares.size(); ++i) {
    for (std::size_t k = 0; k < fractions.size(); ++k)
      shares[i] += fractions[k] * (grid.shareBelow(i, sizes[k + 1]) - grid.shareBelow(i, sizes[k]));
  }
  return shares;
}

Selection austin(Parameters& in) {
  const double s1 = in.number(Number("s1", dim::none, "Share selected at the size l1").atLeast(0).byDefault(0.5));
  const double l1 = in.number(Number("l1", dim::size, "Reference size").above(0).byDefault(100));
  const double alpha = in.number(Number("alpha", dim::none, "Exponent of size").between(-10, 10).byDefault(1));
  return atEachSize(in.grid(), [=](double size) { return s1 * std::pow(size / l1, alpha); });
}

Selection whiten(Parameters& in) {
  const double k1 = in.number(Number("k1", dim::size, "Nothing finer is selected").atLeast(0).byDefault(20));
  const double k2 = in.number(Number("k2", dim::size, "Everything coarser is selected").above(0).byDefault(200));
  const double k3 = in.number(Number("k3", dim::none, "Shape between them").above(0).byDefault(2.3));
  if (k2 <= k1) in.refuse(in.given("k2") ? "k2" : "k1", "k2 must be larger than k1");
  return atEachSize(in.grid(), [=](double size) {
    return size <= k1 ? 0 : size >= k2 ? 1 : 1 - std::pow((k2 - size) / (k2 - k1), k3);
  });
}

Selection vogel(Parameters& in) {
  const double f = in.number(Number("f", dim::none, "Material constant, in kg/J/m").atLeast(0).byDefault(1));
  const double k = in.number(Number("k", dim::none, "Number of impacts").atLeast(0).byDefault(1));
  const double energy = in.number(Number("w", dim::specificEnergy, "Energy of an impact").atLeast(0).byDefault(10));
  const double threshold =
      in.number(Number("w_min", dim::specificEnergy, "Energy below which nothing breaks").atLeast(0).byDefault(0));
  return atEachSize(in.grid(),
                    [=](double size) { return -std::expm1(-f * (size * 1e-6) * k * (energy - threshold) * 1e3); });
}

constexpr Model<Selection> models[]{
    {"constant", "The same share of every size", constant},
    {"table", "A share to each size interval", table},
    {"austin", "s1 (L/l1)^alpha, at most 1", austin},
    {"whiten", "1 − ((k2 − L)/(k2 − k1))^k3 between k1 and k2", whiten},
    {"vogel", "1 − exp(−f L k (w − w_min))", vogel},
};

}  // namespace

std::vector<double> readSelection(Parameters in) {
  return in.model(models);
}

}  // namespace gibbsflow
