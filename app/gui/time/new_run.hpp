#pragma once

#include "app/gui/document/document.hpp"

namespace gibbsflow::gui {

/// A run that is long enough to settle: from the tanks' charges if they have any, and otherwise after a step.
Value newRunInTime(const Document& document);

/// A step for this run: of the parameter of its last one, or else of one that is free to move.
Value newStep(const Document& document, const Value& run, Value time);

}  // namespace gibbsflow::gui
