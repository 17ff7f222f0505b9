#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/import/sizes/runs.hpp"
#include "core/import/sizes/vocabulary.hpp"

namespace gibbsflow::sizes {

/// A cell of a view.
struct Spot {
  std::size_t lane = 0;
  std::size_t step = 0;
};

/// The cells that go with a run of sizes, one to each.
struct Series {
  std::vector<std::string> heading;  ///< its cells, outermost first
  std::string name;                  ///< where the layout gives one apart from the heading
  Words words;
  std::vector<Spot> spots;
  std::string sample;               ///< what in its heading is a name; columns of one sample have the same
  bool basisFromElsewhere = false;  ///< and not from its heading
};

/// A run of sizes and all that stands with it, as written: nothing is converted or judged yet.
struct Block {
  View view;
  std::string heading;  ///< of the sizes
  Words words;
  std::string title;  ///< the sample's name, where the block is one of several
  std::vector<SizeLabel> labels;
  std::vector<Spot> spots;  ///< of the labels, and after them of the cell before the first and after the last
  std::vector<Series> series;
  bool rising = true;
  bool folded = false;  ///< sizes and values share a row

  /// The indices of those two neighbours in `spots`, here and in every series. One of them may be the pan.
  std::size_t before() const { return labels.size(); }
  std::size_t after() const { return labels.size() + 1; }
  bool repeatsBefore = false;  ///< the neighbour belongs to another sample's run
  bool repeatsAfter = false;
  std::vector<std::size_t> oddLanes;  ///< that hold a number, and are no series: too sparse, or before the sizes
  bool searchCutShort = false;        ///< the table may hold blocks that were not looked for

  const TableCell& cell(Spot spot) const { return view.at(spot.lane, spot.step); }
  Place place(Spot spot) const { return view.place(spot.lane, spot.step); }
};

/// `column C ("Mass")`.
std::string whereAndWhat(View view, std::size_t lane, const std::string& heading);
/// The heading in quotes, or else the column or row.
std::string quotedHeading(const Series& series, const Block& block);

/// A number alone, or with % or a mass unit after it.
std::optional<double> amountIn(const TableCell& cell);

/// The blocks that may be size analyses, in the order of the table. A table that was wrapped into several columns or
/// pages is one block. The work is in proportion to the number of cells: the likeliest runs are looked at first.
std::vector<Block> findBlocks(View view);

}  // namespace gibbsflow::sizes
