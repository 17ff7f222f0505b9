#include "app/cli/command.hpp"
#include "app/cli/study_commands.hpp"

namespace gibbsflow::cli {

// Each is defined in the file of its name.
Command solveCommand();
Command compareCommand();
Command simulateCommand();
Command statesCommand();
Command checkCommand();
Command tagsCommand();
Command psdCommand();
Command scaleUpCommand();
Command vesselCommand();
Command vesselPaperCommand();
Command referenceCommand();
Command runsCommand();

std::vector<Command> allCommands() {
  return {
      solveCommand(), simulateCommand(), statesCommand(),  compareCommand(),  checkCommand(),       tagsCommand(),
      sweepCommand(), tuneCommand(),     fitCommand(),     optimiseCommand(), sensitivityCommand(), studyCommand(),
      runsCommand(),  psdCommand(),      scaleUpCommand(), vesselCommand(),   vesselPaperCommand(), referenceCommand(),
  };
}

}  // namespace gibbsflow::cli
