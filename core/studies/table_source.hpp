#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "core/import/table.hpp"

namespace gibbsflow {

class StudyReader;
class Value;

/// Where a study's table is, and how the user wants it read.
struct TableSource {
  std::filesystem::path path;  ///< of the file; for a table within a project, of the project
  std::string sheet;           ///< its name or number; empty to find it
  /// The tag that each of the file's headings stands for. If there are any, no other column is read.
  std::map<std::string, std::string> columns;
  std::optional<Table> table;  ///< in place of a file

  std::vector<std::filesystem::path> files() const {
    return table ? std::vector<std::filesystem::path>() : std::vector{path};
  }
};

/// From the study's keys "data", "sheet" and "columns". Throws InputError.
TableSource tableSourceOf(const StudyReader& in);
/// From one of a study's several tables: a file's name, a list of rows, or a group with those keys and a "name". What
/// it does not say of its sheet and columns, the study may.
TableSource tableSourceOf(StudyReader& in, const Value& written);

}  // namespace gibbsflow
