#pragma once

#include <filesystem>
#include <string>

#include "core/lattice/domain.hpp"

namespace gibbsflow::lattice {

struct ImageArray {
  std::string name;  ///< of letters, digits and underscores
  int components;
  std::function<double(int column, int z, int component)> value;
};

/// Adds the array's values at one height, by y, x and component, with `dry` outside the liquid.
void appendLayer(std::vector<float>& values, const ImageArray& array, const Domain& domain, int z, float dry);

/// Writes VTK image data (.vti), with a point at the centre of each cell. An array `liquid` is added, which is 1 in the
/// liquid; outside it every array is 0. Throws InputError.
void writeImageData(const std::filesystem::path& path, const Domain& domain, double cellSize,
                    std::span<const ImageArray> arrays);

}  // namespace gibbsflow::lattice
