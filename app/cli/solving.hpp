#pragma once

#include "app/cli/command.hpp"
#include "core/model/flowsheet/effects.hpp"
#include "core/solver/solution.hpp"

// What every command that solves has in common.
namespace gibbsflow::cli {

/// PROJECT, --scenario and --set, then --get if asked for, then the command's own.
std::vector<Option> projectOptions(bool withGet, std::vector<Option> own = {});

/// Loads PROJECT, in the --scenario if one is named. Throws InputError.
Project loadScenario(const Arguments& arguments);
/// Applies each --set, and gives their tags. Throws InputError.
std::vector<std::string> applySettings(Project& project, const Arguments& arguments);
/// Does both.
Project loadProject(const Arguments& arguments);
/// The same, with a warning for each setting that has no effect.
Project loadProject(const Arguments& arguments, Console console);

/// Looks up every --get, so that a wrong one is refused before any solving. Throws InputError.
std::vector<Tag> requestedTags(const Arguments& arguments, const Flowsheet& flowsheet);
/// The same, with a note for a tag that is easily mistaken for another.
std::vector<Tag> requestedTags(const Arguments& arguments, const Flowsheet& flowsheet, Console console);

/// None where a scenario or a change has chosen a law that lacks the tag.
std::optional<Tag> lookUp(const Flowsheet& flowsheet, const std::string& tag);

/// TAG<tab>VALUE<tab>UNIT, without the line end.
std::string tagLine(const Tag& tag, const TagValue& value);

void printMessages(std::span<const Message> messages, Console console);

ExitStatus exitStatusOf(const Solution& solution);

}  // namespace gibbsflow::cli
