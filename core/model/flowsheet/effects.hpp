#pragma once

#include "core/model/flowsheet/flowsheet.hpp"

// Whether changing a parameter or a variable would change anything.
namespace gibbsflow {

/// What keeps a change of this tag from having any effect, if something does: "T1 and T2 override it with …".
std::optional<std::string> whyNoEffect(const Flowsheet& flowsheet, std::string_view tag);

/// For a preset's parameter, the units that have a value of their own in its place.
std::vector<std::string> unitsOverriding(const Flowsheet& flowsheet, std::string_view tag);

/// A warning for each tag whose change has no effect, and a notice for each that passes by some of its preset's units.
std::vector<Message> effectMessages(const Flowsheet& flowsheet, const std::vector<std::string>& tags);

}  // namespace gibbsflow
