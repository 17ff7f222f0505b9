#pragma once

#include <string>
#include <vector>

#include "core/solver/solution.hpp"

// Short ways to make, change and solve projects. Benchmarks use them too.
namespace gibbsflow::testing {

using Settings = std::vector<std::string>;  ///< each TAG=VALUE

/// A file of flowsheets/, without its extension.
Project example(std::string_view name);

Project with(Project project, const Settings& settings);

/// Solved or not. Throws InputError.
Solution attempt(const Project& project, const Settings& settings = {}, const Solution* start = nullptr);

/// Throws std::runtime_error with the reason unless it is solved.
Solution solved(const Project& project, const Settings& settings = {});

/// Throws if the value is undefined.
double value(const Solution& solution, std::string_view tag);

const Stream& streamOf(const Solution& solution, std::string_view name);

/// All messages of checking and solving, as printed.
std::string messagesOf(const Solution& solution);
std::string faultsOf(const Project& project, const Settings& settings = {});

/// A seeded Bayer slurry: the unit "feed" gives the stream "in" to the unit "unit", which has this JSON entry.
/// Its outlets are the stream "out" if it has one, and are otherwise read as "unit.overflow" and so on.
Project oneUnit(std::string_view entry);

}  // namespace gibbsflow::testing
