#pragma once

#include <optional>
#include <vector>

#include "core/import/sizes/block.hpp"
#include "core/import/sizes/rule.hpp"

namespace gibbsflow::sizes {

/// A size of a block, in µm. The pan has size 0.
struct Level {
  double size = 0;
  std::optional<double> upper;  ///< where the file gives both edges; `size` is then the lower
  Bound bound = Bound::exact;
  std::size_t index = 0;  ///< among the block's spots
};

/// A block's sizes, understood.
struct Axis {
  std::vector<Level> levels;  ///< finest first
  SizeUnit unit = SizeUnit::um;
  bool unitStated = false;  ///< by the heading, the cells or the user
  bool bothEdges = false;
  bool sieves = false;              ///< nearly all are standard apertures
  std::vector<std::size_t> strays;  ///< neighbours that hold values and that are neither the pan nor a total
  std::vector<Message> messages;
  Reason unitReason;
  Reason panReason;                      ///< if the pan stands beside the sizes
  std::optional<std::size_t> totalStep;  ///< of a row that gives the mass of the whole sample

  bool hasPan() const { return levels.front().size <= 0 || levels.front().bound == Bound::under; }
};

/// `mentioned` is a unit that the file names away from the table. Throws InputError for a size that cannot be one.
Axis axisOf(const Block& block, std::optional<SizeUnit> chosen, std::optional<SizeUnit> mentioned);

/// The one length unit, if there is just one, that the table's text gives for sizes or percentiles.
std::optional<SizeUnit> mentionedUnit(const Table& table);

/// In µm: 0 for the pan, or anything from a picometre to a thousand kilometres.
inline bool isPossibleSize(double size) {
  return size < 1e12 && (size == 0 || size > 1e-6);
}

/// "µm", "US mesh".
std::string_view describe(SizeUnit unit);

}  // namespace gibbsflow::sizes
