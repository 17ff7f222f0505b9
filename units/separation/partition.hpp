#pragma once

#include "core/model/flowsheet/unit.hpp"

namespace gibbsflow {

/// What a fit to a survey found. A measured table has no shape.
struct PartitionFit {
  std::optional<double> d50;
  std::optional<double> sharpness;
  std::optional<double> beta;
  double bypass = 0;
  double solidsRecovery = 0;
  double misfit = 0;  ///< root mean square, as a share of the mass
};

/// y′ for each cell: the share that classification alone sends to the coarse side.
/// Its complement is kept too, since 1 − y′ would lose the few coarse particles that stay with the fines.
/// In a fish-hook y′ is negative: fewer of those sizes reach the coarse side than the liquor alone would carry.
struct Partition {
  std::vector<double> coarse;
  std::vector<double> fine;
  std::optional<PartitionFit> fit;

  static Partition allCoarse(const SizeGrid& grid);
  /// y′ = 1 − exp(−ln 2 · (L/d50)^sharpness)
  static Partition rosinRammler(const SizeGrid& grid, double d50, double sharpness);
  /// y′ = 1 − (1 + β b x)(e^s − 1)/(e^(s b x) + e^s − 2), with x = L/d50 and the b that gives y′(1) = ½
  static Partition whiten(const SizeGrid& grid, double d50, double sharpness, double beta);

  /// Whether y = Rf + (1 − Rf) y′ would be negative for some size.
  bool dipsBelowZero(double bypass) const;
  /// With y held at zero there.
  Partition floored(double bypass) const;
};

/// The laws of a `partition` group that are fixed curves.
Partition readRosinRammler(Parameters& in);
Partition readLynch(Parameters& in);
Partition readWhiten(Parameters& in);
Partition readPartitionTable(Parameters& in);

inline constexpr Model<Partition> rosinRammlerCurve{"rosin_rammler", "1 − exp(−ln 2 · x^s), with x = L/d50",
                                                    readRosinRammler, "Rosin–Rammler"};
inline constexpr Model<Partition> lynchCurve{"lynch", "(e^(s x) − 1)/(e^(s x) + e^s − 2), with x = L/d50", readLynch};
inline constexpr Model<Partition> whitenCurve{"whiten", "The lynch curve with a fish-hook among the fines", readWhiten};
inline constexpr Model<Partition> tableCurve{"table", "Points of a measured curve", readPartitionTable};

/// Chooses among them, and a survey.
Partition readPartition(Parameters& in);

/// Warns if `floored` changes the partition.
void warnOfDip(const Partition& partition, double bypass, UnitReport& report);

}  // namespace gibbsflow
