#include "core/results/reports/report.hpp"

#include <cctype>

#include "core/base/messages/message.hpp"
#include "core/base/system.hpp"
#include "core/base/text/files.hpp"
#include "core/results/reports/csv.hpp"
#include "core/results/reports/workbook.hpp"

namespace gibbsflow {
namespace {

std::string lowerExtension(const std::filesystem::path& path) {
  std::string extension = utf8(path.extension());
  for (char& c : extension) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return extension;
}

}  // namespace

void checkFolderOf(const std::filesystem::path& path) {
  std::error_code unknown;
  if (std::filesystem::is_directory(path, unknown)) {
    throw InputError("", "this is a folder, not a file", {utf8(path)});
  }
  if (path.has_parent_path() && !std::filesystem::is_directory(path.parent_path(), unknown)) {
    throw InputError("", "cannot save: its folder does not exist", {utf8(path)});
  }
}

void checkReportPath(const std::filesystem::path& path) {
  if (const std::string extension = lowerExtension(path); extension != ".xlsx" && extension != ".csv") {
    throw InputError("", "a report's name ends in .xlsx or .csv", {utf8(path)});
  }
  checkFolderOf(path);
}

void writeReport(const Report& report, const std::filesystem::path& path) {
  checkReportPath(path);
  writeFileAtomically(path, lowerExtension(path) == ".xlsx" ? workbookBytes(report) : csvText(report));
}

}  // namespace gibbsflow
