#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace gibbsflow::workbooks {

/// A binary file that points outside itself, or in a circle.
struct Damaged : std::runtime_error {
  Damaged() : std::runtime_error("the workbook is damaged or cut short") {}
};

/// The `count` bytes at `offset`. Throws Damaged.
std::string_view bytesAt(std::string_view bytes, std::size_t offset, std::size_t count);
/// The same as a little-endian number.
std::uint64_t numberAt(std::string_view bytes, std::size_t offset, std::size_t count);

/// Whether these are the bytes of a compound file, the container of an .xls workbook.
bool isCompoundFile(std::string_view bytes);

/// Its stream of this name, which is in lower case. Throws Damaged.
std::optional<std::string> compoundStream(std::string_view bytes, std::string_view name);

}  // namespace gibbsflow::workbooks
