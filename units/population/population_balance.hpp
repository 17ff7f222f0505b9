#pragma once

#include "core/model/flowsheet/unit.hpp"
#include "units/population/growth_term.hpp"
#include "units/population/joining_term.hpp"

namespace gibbsflow {

/// How strongly each mechanism acts on counts that are in particles per hour.
struct Intensities {
  double grown = 0;     ///< t/h laid down by growth
  double nuclei = 0;    ///< born per hour
  double joining = 0;   ///< events per hour for each unit of kernel · N_i · N_j
  double breaking = 0;  ///< events per particle where the selection is 1
};

/// The terms of the population balance on the cells. It knows sizes, and nothing of liquors or vessels.
class PopulationBalance {
 public:
  /// Each mechanism's effect on one distribution, before its intensity is known.
  struct Terms {
    double count = 0;
    double surface = 0;  ///< m²/h
    GrowthTerm::State growth;
    std::vector<double> joining;
    std::vector<double> joiningLoss;
    std::vector<double> breaking;
  };

  explicit PopulationBalance(const SizeGrid& grid);
  void setKernel(Matrix kernel, double cutoff);
  void setBreakage(Matrix changes);

  const SizeGrid& grid() const { return grid_; }
  std::vector<double> countsOf(std::span<const double> cells) const;
  void toCells(std::span<const double> counts, std::span<double> cells) const;

  void evaluate(std::span<const double> counts, Terms& terms) const;
  /// Adds the change of each count, which is linear in the intensities. Growth lays down exactly `grown`.
  void addChange(const Terms& terms, const Intensities& intensities, std::span<double> change) const;
  /// The share of itself that a cell loses.
  double lossRate(const Terms& terms, const Intensities& intensities, std::size_t cell) const {
    double loss =
        terms.growth.edgeSum > 0 ? intensities.grown / terms.growth.edgeSum * growth_.lossRate(terms.growth, cell) : 0;
    if (cell < terms.joiningLoss.size()) loss += intensities.joining * terms.joiningLoss[cell];
    return breakage_.empty() ? loss : loss - intensities.breaking * breakage_(cell, cell);
  }
  /// The largest share of itself that any cell loses, leaving aside cells that hold next to nothing.
  double fastestLoss(std::span<const double> counts, const Terms& terms, const Intensities& intensities) const;

  ProfileMatrix emptyJacobian() const { return ProfileMatrix(extents_); }
  /// Gives −∂change/∂counts at fixed intensities and a fixed edge sum, and the slope of that sum.
  void negativeJacobian(std::span<const double> counts, const Terms& terms, const Intensities& intensities, bool exact,
                        ProfileMatrix& matrix, std::span<double> edgeSumSlope) const;

  std::vector<SizeFunction> sizeFunctions() const;

 private:
  void shapeJacobian();

  SizeGrid grid_;
  SizeGrid::Placement nucleus_;
  GrowthTerm growth_;
  JoiningTerm joining_;
  Matrix breakage_;
  std::vector<ProfileMatrix::Extent> extents_;
};

}  // namespace gibbsflow
