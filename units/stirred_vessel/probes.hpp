#pragma once

#include "core/lattice/flow.hpp"
#include "units/stirred_vessel/shape.hpp"

namespace gibbsflow {

/// Measures the stream that leaves the first impeller, in cells and steps.
class DischargeProbes {
 public:
  /// Over the impeller's diameter, as Wu and Patterson measured.
  static constexpr std::array<double, 3> jetRadii{0.54, 0.75, 0.97};

  DischargeProbes(const VesselShape& shape, const lattice::Domain& domain);

  /// For a Rushton turbine, outward through r = D/2 within 0.15 D of its plane; else along the axis, through its
  /// circle.
  double discharge(const lattice::Motion& motion) const;
  /// The radial speed at one of jetRadii, averaged round the vessel, at each height within D of the impeller.
  /// Empty if that circle is not all inside the vessel.
  std::vector<double> jet(std::size_t radius, const lattice::Motion& motion) const;

 private:
  /// What a column adds to a sum: the scalar product of its velocity with the weight.
  struct Term {
    int column;
    lattice::Point weight;
  };
  using Sum = std::vector<Term>;

  static Sum radialMean(const lattice::Domain& domain, double radius);
  static Sum axialFlow(const lattice::Domain& domain, double radius, double sign);
  std::vector<double> profile(const Sum& sum, const lattice::Motion& motion) const;

  int lowest_;
  int end_;
  Sum discharge_;
  std::vector<double> dischargeByHeight_;
  std::array<Sum, jetRadii.size()> jets_;
};

}  // namespace gibbsflow
