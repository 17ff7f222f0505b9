#include "core/lattice/domain.hpp"

#include <algorithm>
#include <stdexcept>

#include "core/lattice/field.hpp"

namespace gibbsflow::lattice {

Domain::Domain(const Outline& outline)
    : width_(outline.width), height_(outline.height), periodic_(outline.periodic), index_(width_ * width_, none) {
  if (height_ < widestVector || height_ > tallestColumn)
    throw std::invalid_argument("a lattice cannot have this height");
  for (int y = 0; y < width_; ++y) {
    for (int x = 0; x < width_; ++x) {
      Column column{x, y, 0, {}};
      const Point place = centre(column, 0);
      if (outline.inside && !outline.inside(place)) continue;
      if (outline.bottom)
        column.floor = std::clamp(static_cast<int>(std::lround(outline.bottom(place))), 0, height_ - 1);
      volume_ += height_ - column.floor;
      index_[x + y * width_] = static_cast<int>(columns_.size());
      columns_.push_back(column);
    }
  }
  joinColumns(outline);
  if (outline.bottom || outline.walled) cutLinks(outline);
}

void Domain::joinColumns(const Outline& outline) {
  const auto wrapped = [this](int index) { return periodic_ ? (index + width_) % width_ : index; };
  for (int self = 0; self < std::ssize(columns_); ++self) {
    Column& column = columns_[self];
    for (int way = 0; way < std::ssize(column.around); ++way) {
      int other = columnAt(wrapped(column.x + way % 3 - 1), wrapped(column.y + way / 3 - 1));
      // Asked in one order from both ends, so that rounding cannot open a link one way only.
      if (other != none && other != self && outline.baffled &&
          outline.baffled(centre(columns_[std::min(self, other)], 0), centre(columns_[std::max(self, other)], 0)))
        other = none;
      column.around[way] = other;
    }
  }
}

void Domain::cutLinks(const Outline& outline) {
  for (int self = 0; self < std::ssize(columns_); ++self) {
    const Column& from = columns_[self];
    for (int q = 1; q < directionCount; q += 2) {
      const int other = from.neighbour(directions[q]);
      if (other == none) continue;
      const Column& to = columns_[other];
      const int rise = directions[q].z;
      for (int z = std::max(0, -rise); z < std::min(height_, height_ - rise); ++z) {
        const bool wet = z >= from.floor;
        if (wet != (z + rise >= to.floor) ||
            (wet && outline.walled && outline.walled(centre(from, z), centre(to, z + rise))))
          cutLinks_.push_back({self, z, q});
      }
    }
  }
}

}  // namespace gibbsflow::lattice
