#include "app/cli/command.hpp"

namespace gibbsflow::cli {

// Each is defined in the file of its name.
Command solveCommand();
Command checkCommand();
Command tagsCommand();
Command psdCommand();
Command scaleUpCommand();

std::vector<Command> allCommands() {
  return {
      solveCommand(), checkCommand(), tagsCommand(), psdCommand(), scaleUpCommand(),
  };
}

}  // namespace gibbsflow::cli
