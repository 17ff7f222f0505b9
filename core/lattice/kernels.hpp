#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "core/lattice/field.hpp"
#include "core/lattice/stencil.hpp"

namespace gibbsflow::lattice {

/// Where each population of a column's lowest cell is read, less its weight. Its opposite is written there.
using Slots = std::array<float*, directionCount>;

/// What is known of one column between reading its populations and writing them.
struct Moments {
  enum Row {
    excess,  ///< density − 1
    ux,
    uy,
    uz,
    xx,  ///< the stress out of equilibrium, over the density and without its trace
    yy,
    xy,
    xz,
    yz,
    kept,    ///< the share of that stress which outlasts the collision
    strain,  ///< √(2 Sij Sij)
    taken,   ///< the energy that the collision takes
    rowCount
  };

  /// Fixed, so that the loops reach every row from one pointer; and no multiple of a page, so that they share no cache
  /// set.
  static constexpr int stride = tallestColumn + 9 * widestVector;

  explicit Moments(int cells) : height(cells), rows(1, rowCount * stride) {}

  float* operator[](int row) { return rows[0] + row * stride; }
  const float* operator[](int row) const { return rows[0] + row * stride; }

  int height;
  Field rows;
};

/// The faces between two runs of cells, `low` and `high`, for one step of transport.
struct Faces {
  float* flux;   ///< the volume that crosses from low to high
  float* reach;  ///< from the middle of the cell that it leaves to its own middle, in cells; negative if that is high
};

/// The inner loops, compiled for one set of instructions. Each runs along a column. `ahead` is the column that comes
/// next, and is fetched from memory meanwhile. Those of transport run on to the end of the last vector.
struct Kernels {
  std::string_view name;

  /// Fills the rows from `excess` to `yz`, at least from cell `begin` up to `end`.
  void (*gather)(const Slots& slots, const Slots& ahead, int begin, int end, Moments& moments);
  /// Fills `kept` and `strain`.
  void (*relax)(const Slots& ahead, float viscosity, Moments& moments);
  /// Fills `taken`.
  void (*audit)(const Slots& slots, Moments& moments);
  void (*scatter)(const Slots& slots, const Slots& ahead, Moments& moments);

  /// The velocities and the carriers are those of the low and the high cells; `open` is 0 where a wall stands, or 1.
  void (*crossFaces)(std::array<const float*, 2> velocity, std::array<const float*, 2> carrier, const float* open,
                     float steps, int count, Faces faces);
  /// The value that crosses each face, from those of the two cells before it and the two after.
  void (*faceValues)(std::array<const float*, 4> values, const float* reach, int count, float* crossing);
  /// The fluxes and the crossing values are those of the cells' low and high faces. The carrier has moved already.
  void (*moveValues)(std::array<const float*, 2> flux, std::array<const float*, 2> crossing, const float* carrier,
                     int count, float* values);
  void (*moveCarrier)(std::array<const float*, 2> flux, int count, float* carrier);
  /// One step of dc/dt = −k c², for `lost` = 1 − c. `rates` holds k times the step, over StrainBins.
  void (*join)(const float* strain, const float* rates, int count, float* lost);
};

/// Those that this processor can run, the fastest first. The last is "plain", and uses no vector instructions.
std::vector<Kernels> availableKernels();

}  // namespace gibbsflow::lattice
