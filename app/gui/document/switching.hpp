#pragma once

#include "app/gui/document/completion.hpp"

// Switches between laws, and between forms of the same thing, that lose nothing. `name` is a unit or a preset.
namespace gibbsflow::gui {

/// What the unit's preset has at this path, or null.
const Value* inherited(const Project& project, const std::string& name, std::string_view path);
/// Removes the unit's own value, so that its preset's or the default applies.
void eraseOwn(Project& project, const std::string& name, const std::string& path);
/// Makes it count as not given, even if its preset gives it.
void takeAway(Project& project, const std::string& name, const std::string& path);

/// Switches a group that has no `on` of its own. It comes back as it was.
void switchOptionalGroup(Project& project, const std::string& name, const std::string& path, bool on);

/// Chooses the law of the group at `path`. A law that was there before comes back as it was. Otherwise a size
/// distribution or a partition is converted, and any other law keeps only the parameters that mean the same in both.
void switchLaw(Project& project, const Registry& registry, const std::string& name, const std::string& path,
               const std::string& law);

/// Sets a parameter, by `switchLaw` if it chooses a law.
void setOrSwitch(Project& project, const Registry& registry, const std::string& name, const std::string& path,
                 const Value& value);

/// Gives a parameter in another form, with its values converted. `solved` is the present value of a formula there.
/// Throws InputError if they cannot be converted.
void switchForm(Project& project, const Registry& registry, const std::string& name, const Alternative& form,
                std::optional<double> solved);

}  // namespace gibbsflow::gui
