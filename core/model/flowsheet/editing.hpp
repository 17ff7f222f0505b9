#pragma once

#include "core/model/flowsheet/unit.hpp"
#include "core/model/project/project.hpp"

namespace gibbsflow {

/// Sets a parameter or variable by its tag. Beyond Project::set, a new `model` drops the keys that only the old one
/// had, and an item of an inherited list can be set. Throws InputError for an unknown name; checking finds the rest.
void setParameter(Project& project, const Registry& registry, std::string_view tag, Value value);

/// Throws InputError if the tag is a stream's result, which Project::set would write without complaint.
void requireSettable(const Project& project, std::string_view tag);

/// The tag of "TAG=VALUE". Throws InputError if it has another form.
std::string_view tagOfAssignment(const Project& project, std::string_view assignment);
/// Applies "TAG=VALUE" as typed on the command line.
void applyAssignment(Project& project, const Registry& registry, std::string_view assignment);

/// The entry for a newly placed unit of this type.
Value newUnit(const UnitType& type);

/// Every parameter that a unit of this type can have.
std::vector<Field> surveyUnit(const UnitType& type);

}  // namespace gibbsflow
