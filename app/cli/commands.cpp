#include "app/cli/command.hpp"

namespace gibbsflow::cli {

// Each is defined in the file of its name.

std::vector<Command> allCommands() {
  return {};
}

}  // namespace gibbsflow::cli
