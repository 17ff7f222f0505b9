#pragma once

#include <optional>

#include "core/model/project/project.hpp"

// What a switch put out of use is kept under drawing.set_aside, so that switching back finds it, even another day.
namespace gibbsflow::gui {

/// `form` tells apart the things kept for one tag, such as the parameters of each law. It may be empty.
void setAside(Project& project, const std::string& tag, const std::string& form, Value value);
/// Removes it from what is kept.
std::optional<Value> takeBack(Project& project, const std::string& tag, const std::string& form);

/// Drops what the scenarios set, and what is kept, for names that `before` had and the project has no more.
void forgetRemoved(Project& project, const Project& before);

}  // namespace gibbsflow::gui
