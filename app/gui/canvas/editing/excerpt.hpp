#pragma once

#include "app/gui/canvas/editing/stored.hpp"
#include "app/gui/canvas/editing/wiring.hpp"

// What is copied is a small project of its own, so that it can be pasted into any window or read in a text editor.
namespace gibbsflow::gui::pfd {

/// These units, with the streams between them and out of the flowsheet, the controllers that stay among them, and the
/// presets and variables that they use.
Project excerptOf(const Project& project, const Names& units, std::span<const Note> notes);

/// Gives new names to whatever in the excerpt would clash. Presets and variables that are the same in both are shared.
void renameToFit(Project& excerpt, const Project& project);

/// Adds an excerpt whose names fit.
void addExcerpt(Project& project, Project excerpt);

}  // namespace gibbsflow::gui::pfd
