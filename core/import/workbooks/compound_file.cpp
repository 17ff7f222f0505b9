#include "core/import/workbooks/compound_file.hpp"

#include <algorithm>

#include "core/base/text/folding.hpp"

// The layout is that of Microsoft's open specification [MS-CFB].
namespace gibbsflow::workbooks {
namespace {

constexpr std::uint64_t firstSpecialSector = 0xFFFFFFFA;  // from here on: the end of a chain, or free
constexpr std::size_t miniSectorBytes = 64;
constexpr std::size_t smallestOrdinaryStream = 4096;
constexpr std::size_t entryBytes = 128;
constexpr std::size_t linkBytes = 4;

namespace header {
constexpr std::size_t sectorShift = 30, directory = 48, miniLinks = 60, moreLinkSectors = 68, linkSectors = 76;
constexpr std::size_t bytes = 512;
}  // namespace header

namespace entry {
constexpr std::size_t nameBytes = 64, firstSector = 116, size = 120;
}  // namespace entry

/// Sectors of one size, and for each the number of the next in its stream.
struct Sectors {
  std::string_view bytes;
  std::size_t size;
  std::string links;

  std::string_view at(std::uint64_t sector) const {
    if (sector * size >= bytes.size()) throw Damaged();
    return bytes.substr(sector * size, size);
  }

  std::string chain(std::uint64_t sector) const {
    std::string stream;
    for (; sector < firstSpecialSector; sector = numberAt(links, sector * linkBytes, linkBytes)) {
      stream += at(sector);
      if (stream.size() > bytes.size()) throw Damaged();
    }
    return stream;
  }
};

Sectors sectorsOf(std::string_view file) {
  const std::uint64_t shift = numberAt(file, header::sectorShift, 2);
  if ((shift != 9 && shift != 12) || file.size() < std::size_t{1} << shift) throw Damaged();
  Sectors sectors{file.substr(std::size_t{1} << shift), std::size_t{1} << shift};
  std::string list(bytesAt(file, header::linkSectors, header::bytes - header::linkSectors));
  for (std::uint64_t more = numberAt(file, header::moreLinkSectors, linkBytes); more < firstSpecialSector;) {
    list += bytesAt(sectors.at(more), 0, sectors.size - linkBytes);
    more = numberAt(sectors.at(more), sectors.size - linkBytes, linkBytes);
    if (list.size() > file.size()) throw Damaged();
  }
  for (std::size_t at = 0; at < list.size(); at += linkBytes) {
    if (const auto sector = numberAt(list, at, linkBytes); sector < firstSpecialSector) {
      sectors.links += sectors.at(sector);
    }
    if (sectors.links.size() > file.size()) throw Damaged();
  }
  return sectors;
}

std::string nameOf(std::string_view entry) {
  std::string name;
  for (std::size_t at = 0; at < entry::nameBytes && entry[at] != 0; at += 2) name += entry[at];
  return foldText(name);
}

}  // namespace

std::string_view bytesAt(std::string_view bytes, std::size_t offset, std::size_t count) {
  if (offset > bytes.size() || count > bytes.size() - offset) throw Damaged();
  return bytes.substr(offset, count);
}

std::uint64_t numberAt(std::string_view bytes, std::size_t offset, std::size_t count) {
  const std::string_view digits = bytesAt(bytes, offset, count);
  std::uint64_t number = 0;
  for (std::size_t i = count; i-- > 0;) number = number << 8 | static_cast<unsigned char>(digits[i]);
  return number;
}

bool isCompoundFile(std::string_view bytes) {
  return bytes.starts_with("\xD0\xCF\x11\xE0");
}

std::optional<std::string> compoundStream(std::string_view bytes, std::string_view name) {
  const Sectors sectors = sectorsOf(bytes);
  const std::string directory = sectors.chain(numberAt(bytes, header::directory, linkBytes));
  for (std::size_t at = 0; at < directory.size(); at += entryBytes) {
    const std::string_view found = bytesAt(directory, at, entryBytes);
    if (nameOf(found) != name) continue;
    const std::uint64_t first = numberAt(found, entry::firstSector, linkBytes);
    const std::size_t size = numberAt(found, entry::size, 4);
    if (size >= smallestOrdinaryStream) return std::string(bytesAt(sectors.chain(first), 0, size));
    // Small streams share that of the first entry.
    const std::string shared = sectors.chain(numberAt(directory, entry::firstSector, linkBytes));
    const Sectors small{shared, miniSectorBytes, sectors.chain(numberAt(bytes, header::miniLinks, linkBytes))};
    return std::string(bytesAt(small.chain(first), 0, size));
  }
  return std::nullopt;
}

}  // namespace gibbsflow::workbooks
