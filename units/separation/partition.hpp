#pragma once

#include "core/model/flowsheet/unit.hpp"

namespace gibbsflow {

/// y′ for each cell: the share that classification alone sends to the coarse side.
/// Its complement is kept too, since 1 − y′ would lose the few coarse particles that stay with the fines.
struct Partition {
  std::vector<double> coarse;
  std::vector<double> fine;

  static Partition allCoarse(const SizeGrid& grid);
  /// y′ = 1 − exp(−ln 2 · (L/d50)^sharpness)
  static Partition rosinRammler(const SizeGrid& grid, double d50, double sharpness);
};

/// The laws of a `partition` group that are fixed curves.
Partition readRosinRammler(Parameters& in);
Partition readLynch(Parameters& in);
Partition readPartitionTable(Parameters& in);

inline constexpr Model<Partition> rosinRammlerCurve{"rosin_rammler", "1 − exp(−ln 2 · x^s), with x = L/d50",
                                                    readRosinRammler};
inline constexpr Model<Partition> lynchCurve{"lynch", "(e^(s x) − 1)/(e^(s x) + e^s − 2), with x = L/d50", readLynch};
inline constexpr Model<Partition> tableCurve{"table", "Points of a measured curve", readPartitionTable};

/// Chooses among them.
Partition readPartition(Parameters& in);

}  // namespace gibbsflow
