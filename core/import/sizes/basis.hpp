#pragma once

#include <map>
#include <optional>
#include <vector>

#include "core/import/sizes/runs.hpp"
#include "core/import/sizes/vocabulary.hpp"

namespace gibbsflow::sizes {

/// Where a table says, apart from its headings, what its distributions count: "Distribution base, Number".
class StatedBases {
 public:
  explicit StatedBases(const Table& table);

  /// What is said of the values in `lane`, whose sizes start at `firstStep` of `sizeLane`. The statement in line with
  /// the values holds; or else the nearest above them; or else the first below.
  const Words* of(View view, std::size_t lane, std::size_t sizeLane, std::size_t firstStep) const;

 private:
  struct Statement {
    std::size_t column;
    Words words;
    bool ofOneRow;  ///< under its key, in a table with a sample to each row
  };

  std::map<std::size_t, std::vector<Statement>> byRow_;
  std::map<std::size_t, const std::vector<Statement>*> general_;  // the rows that speak for others
};

/// m = n·dᵏ in each class, with d its geometric mean, and k 3 by number, 2 by length and 1 by area: particles of one
/// shape and density. The pan and the oversize count as one more class, as wide as their neighbour.
MeasuredCurve convertedToMass(const MeasuredCurve& curve, SizeBasis basis);

}  // namespace gibbsflow::sizes
