#pragma once

#include <stop_token>

#include "app/cli/command.hpp"
#include "units/stirred_vessel/simulation.hpp"

// What the commands about stirred vessels have in common.
namespace gibbsflow::cli {

/// The flags that were typed, as parameters: --spin-up 5 becomes "spin_up": 5. Those in `lists` may repeat.
Value asParameters(const Arguments& arguments, const std::vector<std::string>& lists,
                   const std::vector<std::string>& leftOut = {});

/// Runs a simulation from its checkpoint, if that exists, and tells how far it is on standard error. If it does not
/// finish, this says why and returns false.
bool runWithProgress(VesselSimulation& simulation, const std::filesystem::path& checkpoint, const std::stop_token& stop,
                     Console console);

}  // namespace gibbsflow::cli
