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

/// Writes VTK image data (.vti), with a point at the centre of each cell. An array `liquid` is added, which is 1 in the
/// liquid; outside it every array is 0. Throws InputError.
void writeImageData(const std::filesystem::path& path, const Domain& domain, double cellSize,
                    std::span<const ImageArray> arrays);

}  // namespace gibbsflow::lattice
