#pragma once

#include <string>
#include <vector>

#include "app/cli/command.hpp"

namespace gibbsflow::cli {

/// The whole program, given its arguments without its own name. Returns the exit status.
int runCommandLine(const std::vector<std::string>& arguments, Console console);

}  // namespace gibbsflow::cli
