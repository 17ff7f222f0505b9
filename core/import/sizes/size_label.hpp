#pragma once

#include <optional>

#include "core/import/size_analysis.hpp"
#include "core/import/table.hpp"

namespace gibbsflow::sizes {

enum class Bound { exact, under, over };

/// A cell that names a size or a class: 45, <0.063, +75, 45-63 µm, -150+106, #200, 3/8", "% passing 45 µm".
struct SizeLabel {
  double value = 0;
  std::optional<double> otherEnd;  ///< of a class
  Bound bound = Bound::exact;
  std::optional<SizeUnit> unit;
};

std::optional<SizeLabel> sizeLabelOf(const TableCell& cell);

/// Undefined for a mesh number that its series lacks. Mesh 0 is the pan.
std::optional<double> inMicrometres(double value, SizeUnit unit);

}  // namespace gibbsflow::sizes
