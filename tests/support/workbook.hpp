#pragma once

#include <map>
#include <string>
#include <vector>

namespace gibbsflow::testing {

/// The bytes of a zip archive that holds these files, by path.
std::string zipArchive(const std::map<std::string, std::string>& files);

/// The parts of a workbook, given the rows of each sheet as XML. Its shared strings are "Size (µm)" and "Mass";
/// style 1 shows per cent and style 2 a date.
std::map<std::string, std::string> workbookParts(const std::vector<std::string>& sheets);

}  // namespace gibbsflow::testing
