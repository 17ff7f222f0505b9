#pragma once

#include "core/import/table.hpp"

namespace gibbsflow::workbooks {

/// Whether a zip archive is an OpenDocument file. Throws InputError if it is damaged.
bool isOpenDocument(std::string_view bytes, const std::string& name);

/// Every sheet of an OpenDocument spreadsheet, visible ones first. A formula gives the value that was saved with it.
std::vector<Table> parseOds(std::string_view bytes, const std::string& name);

}  // namespace gibbsflow::workbooks
