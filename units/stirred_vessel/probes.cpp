#include "units/stirred_vessel/probes.hpp"

#include <algorithm>
#include <map>
#include <numbers>
#include <numeric>

namespace gibbsflow {

using lattice::Domain;
using lattice::Point;
using std::numbers::pi;

DischargeProbes::DischargeProbes(const VesselShape& shape, const Domain& domain) {
  const VesselShape::Impeller& impeller = shape.impellers.front();
  const double diameter = impeller.diameter * domain.width();
  const double centre = impeller.clearance * domain.width();
  lowest_ = std::max(static_cast<int>(centre - diameter), 0);
  end_ = std::min(static_cast<int>(centre + diameter), domain.height());
  for (std::size_t i = 0; i < jets_.size(); ++i) jets_[i] = radialMean(domain, jetRadii[i] * diameter);

  const auto overlap = [](int z, double from, double to) {
    return std::max(std::min(z + 1.0, to) - std::max(z + 0.0, from), 0.0);
  };
  if (impeller.kind == ImpellerKind::rushton) {
    discharge_ = radialMean(domain, diameter / 2);
    for (int z = lowest_; z < end_; ++z)
      dischargeByHeight_.push_back(pi * diameter * overlap(z, centre - 0.15 * diameter, centre + 0.15 * diameter));
  } else {
    const double sign = impeller.pumpsUp ? 1 : -1;
    const double edge = centre + sign * impeller.reach() * domain.width();
    discharge_ = axialFlow(domain, diameter / 2, sign);
    for (int z = lowest_; z < end_; ++z) dischargeByHeight_.push_back(overlap(z, edge - 0.5, edge + 0.5));
  }
}

DischargeProbes::Sum DischargeProbes::radialMean(const Domain& domain, double radius) {
  const int count = 4 * static_cast<int>(std::ceil(pi * radius));
  std::map<int, Point> weights;
  for (int i = 0; i < count; ++i) {
    const Point outward{std::cos(2 * pi * (i + 0.5) / count), std::sin(2 * pi * (i + 0.5) / count), 0};
    const Point index = outward * radius + Point{domain.axis(), domain.axis(), 0};
    for (int corner = 0; corner < 4; ++corner) {
      const int x = static_cast<int>(std::floor(index.x)) + corner % 2;
      const int y = static_cast<int>(std::floor(index.y)) + corner / 2;
      if (domain.columnAt(x, y) == Domain::none) return {};
      weights[domain.columnAt(x, y)] += outward * ((1 - std::abs(index.x - x)) * (1 - std::abs(index.y - y)) / count);
    }
  }
  Sum sum;
  for (const auto& [column, weight] : weights) sum.push_back({column, weight});
  return sum;
}

DischargeProbes::Sum DischargeProbes::axialFlow(const Domain& domain, double radius, double sign) {
  Sum sum;
  for (int column = 0; column < std::ssize(domain.columns()); ++column) {
    const double inside = std::min(radius + 0.5 - domain.centre(domain.columns()[column], 0).radius(), 1.0);
    if (inside > 0) sum.push_back({column, {0, 0, sign * inside}});
  }
  return sum;
}

std::vector<double> DischargeProbes::profile(const Sum& sum, const lattice::Motion& motion) const {
  std::vector<double> values(sum.empty() ? 0 : end_ - lowest_);
  for (const auto& [column, weight] : sum) {
    for (int z = lowest_; z < end_; ++z) {
      values[z - lowest_] +=
          weight.dot({motion.velocity[0][column][z], motion.velocity[1][column][z], motion.velocity[2][column][z]});
    }
  }
  return values;
}

double DischargeProbes::discharge(const lattice::Motion& motion) const {
  const std::vector<double> values = profile(discharge_, motion);
  return std::inner_product(values.begin(), values.end(), dischargeByHeight_.begin(), 0.0);
}

std::vector<double> DischargeProbes::jet(std::size_t radius, const lattice::Motion& motion) const {
  return profile(jets_[radius], motion);
}

}  // namespace gibbsflow
