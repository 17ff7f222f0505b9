#pragma once

#include <map>
#include <vector>

#include "app/gui/canvas/geometry/plane.hpp"

namespace gibbsflow::gui::pfd {

/// Units that move up and down as one while a layout is made, with the room that they claim.
struct Block {
  std::map<std::size_t, int> levels;  ///< the y of each unit
  std::vector<QRectF> boxes;

  /// Takes in another block, moved down by `shift` and then by the least that makes it clear of this one:
  /// downwards if `bias` is positive, upwards if it is negative, and otherwise either way.
  void attach(const Block& other, int shift, int bias);
};

}  // namespace gibbsflow::gui::pfd
