#pragma once

#include <set>

#include "core/model/flowsheet/flowsheet.hpp"

// Changes to which units a project has, and to how they are joined. `flowsheet` is the project as last checked.
namespace gibbsflow::gui::pfd {

using Names = std::set<std::string, std::less<>>;

Names namesOf(const Project& project);
/// The stem of `name` with the next free number: "T3" gives "T11" if T4 to T10 are taken, and "T" gives "T1".
std::string nextName(std::string_view name, const Names& taken);

/// Adds a unit with its type's starting parameters, and returns its name.
std::string addUnit(Project& project, const UnitType& type);

/// The `from` of a stream.
std::string sourceOf(const Flowsheet& flowsheet, std::size_t stream);

/// The `to` of a stream: "T1", or for a unit with named inlets "E1.hot".
std::string inletName(const std::string& unit, std::span<const std::string> inlets, std::size_t port);

/// Leads a stream to a unit, or with no `to` out of the flowsheet. An open outlet gets a stream, named `name` if that
/// is given. Returns the stream's name. Throws InputError if the name cannot be used.
std::string lead(Project& project, const Flowsheet& flowsheet, std::size_t stream, const std::optional<std::string>& to,
                 const std::optional<std::string>& name = {});

/// Leads a stream into `inlet`, and on from the outlet `onward`. A stream that leaves keeps its name at the end.
void insertInto(Project& project, const Flowsheet& flowsheet, std::size_t stream, const std::string& inlet,
                const std::string& onward);

/// Removes these units and streams. What entered a unit with one outlet, or a side of an exchanger, goes on to where
/// that led, so that a row stays joined. Other streams that begin or end at the units go too.
void removeAll(Project& project, const Names& names);

}  // namespace gibbsflow::gui::pfd
