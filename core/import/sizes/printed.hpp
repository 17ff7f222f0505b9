#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/import/sizes/candidates.hpp"

namespace gibbsflow::sizes {

/// A label and the value that its cell holds too, as in "d50 = 75.2 µm"; "x(Q3=50 %)" holds none.
std::pair<std::string_view, std::string_view> splitLabel(std::string_view text);

/// The percentiles that a table states beside its curves.
class PrintedPercentiles {
 public:
  explicit PrintedPercentiles(const Table& table);

  /// Those of the sample that is number `index` of the table's `count`, in µm.
  std::vector<PrintedPercentile> of(const Finding& finding, const Candidate& candidate, std::size_t index,
                                    std::size_t count) const;

 private:
  struct Label {
    std::size_t row;
    std::size_t column;
  };
  struct Kind {
    double percent;
    std::vector<Label> labels;
  };

  const Table& table_;
  std::map<std::string, Kind> kinds_;  // by the label's text
};

/// How far a printed percentile lies from the curve, where 1 is as far as rounding and interpolation can explain.
std::optional<double> disagreement(const MeasuredCurve& curve, const PrintedPercentile& printed);

}  // namespace gibbsflow::sizes
