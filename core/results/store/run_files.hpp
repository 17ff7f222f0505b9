#pragma once

#include <array>

#include "core/results/store/run_store.hpp"

// What makes a run what it is: its project, its study and the files that they name.
namespace gibbsflow {

/// The study's data files, and those that the project's parameters name. Throws InputError.
std::vector<RunFile> filesOf(const Study& study);

/// Equal for runs that must give the same cases, wherever their files lie and whatever their titles and drawings are.
std::string fingerprintOf(const Study& study, std::span<const RunFile> files);

/// The project's top-level keys that have no bearing on results.
inline constexpr std::array<std::string_view, 6> keysBesideModel{"title",   "notes",     "drawing",
                                                                 "studies", "scenarios", "display_units"};

/// Whether a project is the one that the run had, but for those keys and the parameters that the run sets.
bool isProjectOf(const Run& run, const Project& project);

/// The project as a run had it, with the inputs of one of its cases, or else with what the run found. Where a file
/// that it names has changed or gone, the run's copy is written into `spareFolder` and named instead. A run in time
/// comes back as a saved study of that project.
Project reopen(const RunStore& store, RunId id, std::optional<std::size_t> caseNumber, const Registry& registry,
               const std::filesystem::path& spareFolder);

}  // namespace gibbsflow
