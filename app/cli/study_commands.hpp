#pragma once

#include "app/cli/command.hpp"

namespace gibbsflow::cli {

Command sweepCommand();
Command tuneCommand();
Command fitCommand();
Command optimiseCommand();
Command sensitivityCommand();
Command studyCommand();

}  // namespace gibbsflow::cli
