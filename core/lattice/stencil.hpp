#pragma once

#include <array>

// The D3Q19 lattice. All of gibbsflow::lattice measures in cells and steps, with a density of 1; see scales.hpp.
namespace gibbsflow::lattice {

struct Direction {
  int x;
  int y;
  int z;
};

inline constexpr int directionCount = 19;

/// Rest, the axes, and the diagonals of the planes xy, xz and yz. Each odd one is followed by its opposite.
inline constexpr std::array<Direction, directionCount> directions{{{0, 0, 0},
                                                                   {1, 0, 0},
                                                                   {-1, 0, 0},
                                                                   {0, 1, 0},
                                                                   {0, -1, 0},
                                                                   {0, 0, 1},
                                                                   {0, 0, -1},
                                                                   {1, 1, 0},
                                                                   {-1, -1, 0},
                                                                   {1, -1, 0},
                                                                   {-1, 1, 0},
                                                                   {1, 0, 1},
                                                                   {-1, 0, -1},
                                                                   {1, 0, -1},
                                                                   {-1, 0, 1},
                                                                   {0, 1, 1},
                                                                   {0, -1, -1},
                                                                   {0, 1, -1},
                                                                   {0, -1, 1}}};

constexpr int opposite(int q) {
  return q == 0 ? 0 : q % 2 == 1 ? q + 1 : q - 1;
}

/// The direction with its vertical part reversed.
constexpr int mirrored(int q) {
  int found = 0;
  while (directions[found].x != directions[q].x || directions[found].y != directions[q].y ||
         directions[found].z != -directions[q].z)
    ++found;
  return found;
}

/// The positive direction along x, y or z, as 0, 1 or 2.
constexpr int alongAxis(int axis) {
  return 1 + 2 * axis;
}

constexpr float weightOf(int q) {
  return q == 0 ? 1.0F / 3 : q <= 6 ? 1.0F / 18 : 1.0F / 36;
}

}  // namespace gibbsflow::lattice
