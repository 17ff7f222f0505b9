#pragma once

#include "app/cli/command.hpp"
#include "core/studies/case_runner.hpp"

// What every command that runs a study has in common. Flags become the same JSON that a project saves.
namespace gibbsflow::cli {

/// PROJECT, --set and --get, the command's own, and then those of `shared` with --store, --report and --jobs.
enum class SharedOption { save, shard, saveStudy };
std::vector<Option> studyOptions(std::vector<Option> own, std::initializer_list<SharedOption> shared);

Option adjustOption();

/// "TAG=A:B" as {"tag": TAG, keys[0]: A, keys[1]: B}. Throws InputError, with the form that `option` takes.
Value typedGroup(const Option& option, const std::string& typed, std::initializer_list<std::string_view> keys);
/// The same for each use of the option.
Value typedGroups(const Arguments& arguments, const Option& option, std::initializer_list<std::string_view> keys);

/// A whole number from 1 to `most`. Throws InputError.
std::size_t typedCount(std::string_view what, std::string_view typed, std::size_t most);

/// Runs the study, prints what it finds, and writes the files that were asked for. `written` lacks only its type.
ExitStatus runTypedStudy(StudyType type, const Value& written, const Arguments& arguments, Console console);
ExitStatus runSavedStudy(const Project& project, const std::string& name, const Arguments& arguments, Console console);

/// A sweep's CSV.
std::string sweepHeader(Row tags);
std::string sweepLine(const Case& each);
/// A row of a run in time, as CSV.
std::string courseLine(const Case& each);

/// The verdict and the tables.
std::string findingsText(const Findings& findings);

}  // namespace gibbsflow::cli
