#pragma once

#include <filesystem>
#include <functional>

#include "core/base/value.hpp"

// A project names a file by a parameter `path`, an `agitation.flow` or a study's table, relative to the project's own
// folder.
namespace gibbsflow {

/// The `agitation.flow` that names no file, but the flows that come with the program.
inline constexpr std::string_view shippedFlowName = "simulated";

/// Whether this text, at this tag or at this end of a tag, is the name of a file.
bool namesFile(std::string_view tag, std::string_view text);

/// Visits the name of each file, in use or not: those of presets, scenarios and studies too.
void forEachFileName(Value& root, const std::function<void(Value& name)>& visit);

/// The same for the tables of one study: its `data`, `courses`, `schedule` and `measured`.
void forEachTableName(Value& study, const std::function<void(Value& name)>& visit);

/// The file that a name stands for. One typed with backslashes, as on Windows, is found too.
std::filesystem::path locateFile(const std::filesystem::path& folder, const std::string& name);

/// Keeps each name standing for the same file when the project at `from` goes to `to`. One that has no path yet reads
/// from the working folder, and keeps a name that stands for nothing there.
void followMove(Value& root, const std::filesystem::path& from, const std::filesystem::path& to);

}  // namespace gibbsflow
