#pragma once

#include "core/import/table.hpp"

namespace gibbsflow {

/// Cuts decoded text into cells at tabs, semicolons, bars, commas or spaces, whichever it uses. Reads no numbers.
Table parseDelimited(std::string_view text, const std::string& name);

}  // namespace gibbsflow
