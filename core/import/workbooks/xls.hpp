#pragma once

#include "core/import/table.hpp"

namespace gibbsflow::workbooks {

/// Whether these are the bytes of an Excel file from before 2007, or of a later one with a password.
bool isXls(std::string_view bytes);

/// Every sheet of it, visible ones first. A formula gives the value that was saved with it.
std::vector<Table> parseXls(std::string_view bytes, const std::string& name);

}  // namespace gibbsflow::workbooks
