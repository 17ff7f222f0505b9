#pragma once

#include "core/model/parameters/reading.hpp"

namespace gibbsflow {

/// Reads parameters that stand outside any project, where formulas mean nothing. `name` starts the tags of messages.
/// Throws InputError with every fault.
void readStandalone(const Value& given, std::string name, const Declare& declare, const Project* source = nullptr);

/// The same for a small JSON file, whose messages then show their lines.
void readJsonFile(const std::filesystem::path& path, std::string name, const Declare& declare);

}  // namespace gibbsflow
