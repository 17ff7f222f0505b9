#include "core/lattice/image_data.hpp"

#include <fmt/core.h>

#include <bit>
#include <cstdint>
#include <ostream>

#include "core/lattice/archive.hpp"

namespace gibbsflow::lattice {
namespace {

std::uint64_t bytesOf(const ImageArray& array, const Domain& domain) {
  return sizeof(float) * array.components * domain.width() * domain.width() * domain.height();
}

void writeValues(std::ostream& out, const ImageArray& array, const Domain& domain) {
  const std::uint64_t size = bytesOf(array, domain);
  out.write(reinterpret_cast<const char*>(&size), sizeof size);
  std::vector<float> layer;
  for (int z = 0; z < domain.height(); ++z) {
    layer.clear();
    appendLayer(layer, array, domain, z, 0);
    out.write(reinterpret_cast<const char*>(layer.data()), std::ssize(layer) * std::streamsize{sizeof(float)});
  }
}

}  // namespace

void appendLayer(std::vector<float>& values, const ImageArray& array, const Domain& domain, int z, float dry) {
  for (int place = 0; place < domain.width() * domain.width(); ++place) {
    const int column = domain.columnAt(place % domain.width(), place / domain.width());
    const bool wet = column != Domain::none && z >= domain.columns()[column].floor;
    for (int component = 0; component < array.components; ++component)
      values.push_back(wet ? static_cast<float>(array.value(column, z, component)) : dry);
  }
}

void writeImageData(const std::filesystem::path& path, const Domain& domain, double cellSize,
                    std::span<const ImageArray> arrays) {
  std::vector<ImageArray> all(arrays.begin(), arrays.end());
  all.push_back({"liquid", 1, [](int /*column*/, int /*z*/, int /*component*/) { return 1.0; }});
  writeLargeFile(path, [&](std::ostream& out) {
    out << fmt::format(R"(<?xml version="1.0"?>
<VTKFile type="ImageData" version="1.0" byte_order="{0}" header_type="UInt64">
<ImageData WholeExtent="{1}" Origin="{2} {2} {3}" Spacing="{4} {4} {4}">
<Piece Extent="{1}">
<PointData>
)",
                       std::endian::native == std::endian::little ? "LittleEndian" : "BigEndian",
                       fmt::format("0 {0} 0 {0} 0 {1}", domain.width() - 1, domain.height() - 1),
                       -domain.axis() * cellSize, cellSize / 2, cellSize);
    std::uint64_t offset = 0;
    for (const ImageArray& array : all) {
      out << fmt::format(
                 R"(<DataArray type="Float32" Name="{}" NumberOfComponents="{}" format="appended" offset="{}"/>)",
                 array.name, array.components, offset)
          << '\n';
      offset += sizeof offset + bytesOf(array, domain);
    }
    out << "</PointData>\n</Piece>\n</ImageData>\n<AppendedData encoding=\"raw\">\n_";
    for (const ImageArray& array : all) writeValues(out, array, domain);
    out << "\n</AppendedData>\n</VTKFile>\n";
  });
}

}  // namespace gibbsflow::lattice
