#pragma once

#include "app/gui/canvas/geometry/diagram.hpp"

namespace gibbsflow::gui::pfd {

/// Gives a place to every unit that has none, below those that have. Recycles must have been marked.
///
/// The flow runs from left to right, with each chain of units on one line. A flowsheet that would be too wide to read
/// is folded into bands that run to and fro, which also brings the seed back under the tanks that it feeds.
void layOut(Diagram& diagram);

}  // namespace gibbsflow::gui::pfd
