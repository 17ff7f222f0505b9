#pragma once

#include <vector>

#include "core/import/sizes/reading.hpp"

namespace gibbsflow::sizes {

/// What a series shows before it is read, finest size first.
struct Numbers {
  Numbers(const Axis& axisOfSizes, const Amounts& series);

  const Axis& axis;
  const Amounts& amounts;
  const Words& words;
  double sum = 0;
  double max = 0;
  std::size_t count = 0;
  std::vector<std::size_t> drops;  ///< the levels at which they fall
  std::vector<std::size_t> rises;
  double whole = 100;  ///< or 1, if they are fractions
  bool weighed = false;

  bool monotone() const { return drops.empty() != rises.empty(); }
  bool addsUp() const;
  bool meetsTotal() const;
  bool reachesWhole() const;
  bool exceedsWhole() const { return max > whole * (1 + roundingOfWhole); }
  /// In a pan's row, passing is nothing and retained is everything, so any other value is a share.
  bool panFilled() const;
};

enum class Form { shares, cumulative, plusAndMinus };

Verdict<Form> formOf(const Numbers& numbers);

/// Refineries list "+150, +75, +45, -45, -20": the per cents over some sizes, and under others. These are the values
/// as cumulative retained; nothing if they make no such curve.
std::optional<std::vector<std::optional<double>>> retainedOfSigns(const Numbers& numbers);

/// Whether they are laid out so, and yet make neither a curve nor a whole.
bool signsClash(const Numbers& numbers);

}  // namespace gibbsflow::sizes
