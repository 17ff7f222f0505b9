#include "app/cli/command.hpp"

namespace gibbsflow::cli {

// Each is defined in the file of its name.
Command psdCommand();

std::vector<Command> allCommands() {
  return {psdCommand()};
}

}  // namespace gibbsflow::cli
