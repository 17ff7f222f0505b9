#pragma once

#include <filesystem>
#include <vector>

#include "core/base/report_table.hpp"

namespace gibbsflow {

struct Report {
  ReportTable summary;
  std::vector<ReportTable> tables;  ///< the main one first
};

/// Throws InputError unless a report can be written there, so that this is known before a long study.
void checkReportPath(const std::filesystem::path& path);

/// Throws InputError if the path is a folder or its folder does not exist.
void checkFolderOf(const std::filesystem::path& path);

/// Writes a workbook or CSV, as the name ends in .xlsx or .csv, in one step. Throws InputError.
void writeReport(const Report& report, const std::filesystem::path& path);

}  // namespace gibbsflow
