#pragma once

#include <vector>

#include "core/import/sizes/size_label.hpp"

namespace gibbsflow::sizes {

/// A table seen so that sizes follow one another along a lane: down a column, or across a row.
struct View {
  const Table* table = nullptr;
  bool across = false;

  const TableCell& at(std::size_t lane, std::size_t step) const {
    return across ? table->cell(lane, step) : table->cell(step, lane);
  }
  Place place(std::size_t lane, std::size_t step) const {
    return across ? table->place(lane, step) : table->place(step, lane);
  }
  /// "column C" or "row 3".
  std::string nameOf(std::size_t lane) const;
};

/// Cells in one lane that could be sizes, and that rise or fall throughout, or that all have a sign: +150, -45.
struct Run {
  View view;
  std::size_t lane = 0;
  std::vector<std::size_t> steps;
  std::vector<SizeLabel> labels;
  bool rising = true;
  std::size_t headingEnd = 0;  ///< its headings stand before this step; runs that follow each other share them
  std::size_t stride = 1;      ///< above 1 in a row of size, values, size, values, …
};

inline constexpr std::size_t fewestSizes = 3;
/// In a row that holds both the sizes and their values.
inline constexpr std::size_t fewestFoldedSizes = 8;

/// Whether one size could be the next after another in a series of sieves or channels.
bool couldFollow(double size, double next, bool rising);

/// Every run of three or more, lane by lane.
std::vector<Run> findRuns(View view);

}  // namespace gibbsflow::sizes
