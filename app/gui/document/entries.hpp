#pragma once

#include "app/gui/document/document.hpp"

// Making and removing the named things that are not on the drawing. Each is one undo step.
namespace gibbsflow::gui {

/// These select what they add.
void addVariable(Document& document);
/// It starts by holding the first pinned result at its present value with the first pinned slider, if there are any.
void addController(Document& document);
void addPreset(Document& document, const UnitType& type);

/// Moves the parameters in which these units agree into a new preset, which they then use.
void extractPreset(Document& document, const QStringList& units);
/// With no preset, each unit keeps the values that it had from its old one.
void usePreset(Document& document, const QStringList& units, const QString& preset);
/// Drops whatever these units have in place of their presets' values.
void dropOverrides(Document& document, const QStringList& units);
/// The presets that suit a unit of this type.
QStringList presetsFor(const Flowsheet& flowsheet, const UnitType& type);
QStringList usersOf(const Project& project, const QString& preset);

/// Removes a preset, variable or controller. A preset's units keep its values.
void removeEntry(Document& document, const QString& name);

}  // namespace gibbsflow::gui
