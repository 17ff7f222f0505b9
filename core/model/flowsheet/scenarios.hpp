#pragma once

#include "core/model/flowsheet/flowsheet.hpp"

// A scenario is a named way to run the plant: tags, and the values that they take in it.
namespace gibbsflow {

/// What the project as written is called beside its scenarios.
inline constexpr std::string_view baseScenario = "base";

/// In the user's order.
const std::vector<Member>& scenariosOf(const Project& project);

/// The tags that a scenario sets; none if there is no such scenario.
std::vector<std::string> tagsOfScenario(const Project& project, std::string_view name);

/// The rule that a new scenario's name would break, if any.
std::optional<std::string> scenarioNameFault(const Project& project, std::string_view name);

/// The project with the scenario's values set; `base` changes nothing. Throws InputError for an unknown scenario, or
/// for a tag that names nothing. Checking finds the rest.
Project inScenario(Project project, const Registry& registry, std::string_view name);

/// Makes the scenario hold every parameter in which `wanted` differs from the project. Both have the same units and
/// streams.
void recordScenario(Project& project, const Registry& registry, const std::string& name, const Project& wanted);

/// The errors that each scenario adds to those of the flowsheet. They do not keep the flowsheet from solving.
std::vector<Message> checkScenarios(const Flowsheet& flowsheet, const Registry& registry);

}  // namespace gibbsflow
