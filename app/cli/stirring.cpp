#include "app/cli/stirring.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <iostream>

#include "core/base/system.hpp"
#include "core/model/project/json.hpp"

namespace gibbsflow::cli {

Value asParameters(const Arguments& arguments, const std::vector<std::string>& lists,
                   const std::vector<std::string>& leftOut) {
  Value given = Value::object();
  for (const auto& [flag, values] : arguments.values) {
    if (values.empty() || !flag.starts_with("--") || std::ranges::count(leftOut, flag) > 0) continue;
    std::string key = flag.substr(2);
    std::ranges::replace(key, '-', '_');
    std::vector<Value> items;
    for (const std::string& value : values) items.push_back(parseTyped(value));
    given[key] = std::ranges::count(lists, flag) > 0 ? Value::list(items) : items.back();
  }
  return given;
}

bool runWithProgress(VesselSimulation& simulation, const std::filesystem::path& checkpoint, const std::stop_token& stop,
                     Console console) {
  using namespace std::chrono_literals;
  using Clock = std::chrono::steady_clock;
  if (!checkpoint.empty() && std::filesystem::exists(checkpoint)) {
    simulation.resume(checkpoint);
    console.err << fmt::format("notice: going on from revolution {:.1f} of {}\n", simulation.progress().revolutions,
                               utf8(checkpoint));
  }
  const bool terminal = &console.err == &std::cerr && os::standardErrorIsTerminal();
  const std::string_view wipe = terminal ? "\r\033[K" : "";
  Clock::time_point due = Clock::now() + (terminal ? 200ms : 3s);
  const auto tell = [&](const VesselSimulation::Progress& progress) {
    if (Clock::now() < due) return;
    due = Clock::now() + (terminal ? 200ms : 20s);
    console.err << wipe << progress.text() << (terminal ? "" : "\n") << std::flush;
  };
  const VesselSimulation::Outcome outcome = simulation.run({stop, tell, checkpoint});
  console.err << wipe;
  const double at = simulation.progress().revolutions;
  if (outcome == VesselSimulation::Outcome::blewUp) {
    console.err << fmt::format(
        "error: the simulation blew up at revolution {:.2f}, so there is no result; try more cells\n", at);
  } else if (outcome == VesselSimulation::Outcome::stopped) {
    console.err << fmt::format(
        "stopped at revolution {:.1f}, with no result; {}\n", at,
        checkpoint.empty() ? "a run with --checkpoint can go on later" : "the same command goes on from here");
  }
  return outcome == VesselSimulation::Outcome::finished;
}

}  // namespace gibbsflow::cli
