#pragma once

#include "core/studies/tag_sheet.hpp"

// What the heading of a table of tags says.
namespace gibbsflow::headings {

/// On one line, with single spaces.
std::string tidied(std::string_view heading);

/// Removes "(mm)" or "[mm]" from the end, and returns what it held.
std::string takeUnit(std::string& heading);

/// What the heading stands for in the source's own list of columns; null if it is not there.
const std::string* mapped(const std::string& heading, const TableSource& source);

/// Throws InputError if the heading is no tag.
TagSheet::Column columnOf(const std::string& heading, const Flowsheet& flowsheet);

/// "Survey no.", "Comment": numbers under it are no data.
bool isLabel(std::string_view heading);

struct Header {
  std::size_t row = 0;
  std::size_t tags = 0;  ///< how many of its cells start with a name of the project
};

Header findHeader(const Table& table, const Flowsheet& flowsheet, const TableSource& source);

}  // namespace gibbsflow::headings
