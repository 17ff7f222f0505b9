#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/import/sizes/description.hpp"
#include "core/import/sizes/runs.hpp"

namespace gibbsflow::sizes {

/// Finds the words that belong to a run of sizes and to the lanes beside it.
class Headings {
 public:
  explicit Headings(const Run& run);

  /// The heading of a lane, outermost cell first.
  std::vector<std::string> of(std::size_t lane) const;
  /// The same, with the sample's name set apart.
  Description descriptionOf(std::size_t lane) const;
  std::string ofSizes() const;
  /// In a row of sizes and values by turns, of the cell `offset` after each size.
  std::string ofInterleaved(std::size_t offset) const;

  /// Of the sample whose values stand across this row; empty for a column.
  std::string sampleName(std::size_t lane) const;
  /// For columns whose headings are alike: the row over or under the table that names the samples in both.
  std::optional<std::size_t> rowOfNames(std::size_t firstLane, std::size_t lastLane) const;
  /// The name that a title or a "Sample:" line gives to the whole table; may be empty.
  std::string title() const;

 private:
  void findHeadingRows();
  void findColumnOfNames();
  const TableCell* partAt(std::size_t lane, std::size_t step) const;

  const Run& run_;
  std::vector<std::size_t> steps_;       // outermost first
  bool headerLacksFirst_ = false;        // as R writes a table: its first heading is that of the second column
  std::optional<std::size_t> nameStep_;  // across: the column under "Sample", before the sizes or after them
};

std::string joined(std::span<const std::string> parts, std::string_view gap = " ");

}  // namespace gibbsflow::sizes
