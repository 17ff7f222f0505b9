#pragma once

#include "core/import/table.hpp"

namespace gibbsflow {

/// Every sheet of an Excel workbook, visible ones first. A formula gives the value that was saved with it.
std::vector<Table> parseXlsx(std::string_view bytes, const std::string& name);

}  // namespace gibbsflow
