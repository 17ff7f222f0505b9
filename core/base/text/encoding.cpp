#include "core/base/text/encoding.hpp"

#include <array>
#include <bit>
#include <optional>

namespace gibbsflow {
namespace {

constexpr char32_t replacement = 0xFFFD;
constexpr char32_t byteOrderMark = 0xFEFF;

bool isSurrogate(char32_t unit) {
  return unit >= 0xD800 && unit <= 0xDFFF;
}

char32_t takeWindows1252(std::string_view& bytes) {
  constexpr std::u32string_view from0x80 = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  const auto byte = static_cast<unsigned char>(bytes.front());
  bytes.remove_prefix(1);
  return byte >= 0x80 && byte < 0xA0 ? from0x80[byte - 0x80] : byte;
}

std::optional<char32_t> takeUtf8(std::string_view& bytes) {
  const auto lead = static_cast<unsigned char>(bytes.front());
  if (lead < 0x80) return takeWindows1252(bytes);
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length < 2 || length > 4 || length > bytes.size()) return std::nullopt;
  char32_t character = lead & (0x7F >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((bytes[i] & 0xC0) != 0x80) return std::nullopt;
    character = character << 6 | (bytes[i] & 0x3F);
  }
  constexpr std::array<char32_t, 5> smallest = {0, 0, 0x80, 0x800, 0x10000};
  if (character < smallest[length] || character > 0x10FFFF || isSurrogate(character)) return std::nullopt;
  bytes.remove_prefix(length);
  return character;
}

char32_t takeUtf16(std::string_view& bytes, std::endian order) {
  const auto peek = [&]() -> char32_t {
    const auto first = static_cast<unsigned char>(bytes[0]);
    const auto second = static_cast<unsigned char>(bytes.size() > 1 ? bytes[1] : 0);
    return order == std::endian::little ? first | second << 8 : first << 8 | second;
  };
  const char32_t unit = peek();
  bytes.remove_prefix(bytes.size() > 1 ? 2 : 1);
  if (!isSurrogate(unit)) return unit;
  if (unit >= 0xDC00 || bytes.size() < 2 || (peek() & 0xFC00) != 0xDC00) return replacement;
  const char32_t low = peek();
  bytes.remove_prefix(2);
  return 0x10000 + ((unit - 0xD800) << 10) + (low - 0xDC00);
}

/// Windows-1252 is rarely valid UTF-8 by chance, so a few stray bytes among UTF-8 do not make it that.
bool isMostlyUtf8(std::string_view bytes) {
  long balance = 0;
  while (!bytes.empty()) {
    const std::optional<char32_t> character = takeUtf8(bytes);
    if (!character) bytes.remove_prefix(1);
    balance += !character ? -1 : *character >= 0x80;
  }
  return balance >= 0;
}

/// Without a mark, UTF-16 shows in the zero half of each digit, space and Latin letter.
std::optional<std::endian> utf16Order(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE")) return std::endian::little;
  if (bytes.starts_with("\xFE\xFF")) return std::endian::big;
  const std::string_view start = bytes.substr(0, bytes.find_last_not_of('\0') + 1).substr(0, 4096);
  std::size_t little = 0;
  std::size_t big = 0;
  for (std::size_t i = 0; i + 1 < start.size(); i += 2) {
    if (start[i] != 0 && start[i + 1] == 0) ++little;
    if (start[i] == 0 && start[i + 1] != 0) ++big;
  }
  const std::size_t enough = start.size() / 10;
  if (little > enough && little > 4 * big) return std::endian::little;
  if (big > enough && big > 4 * little) return std::endian::big;
  return std::nullopt;
}

template <class Take>
std::string decodeWith(std::string_view bytes, Take take) {
  std::string text;
  text.reserve(bytes.size());
  char32_t previous = 0;
  while (!bytes.empty()) {
    const char32_t character = take(bytes);
    const bool dropped = (character == '\n' && previous == '\r') || (character == byteOrderMark && text.empty());
    if (!dropped) appendUtf8(text, character == '\r' ? U'\n' : character);
    previous = character;
  }
  text.erase(text.find_last_not_of(std::string_view("\0\x1A", 2)) + 1);  // 1A ended a file under DOS
  return text;
}

}  // namespace

std::string decodeText(std::string_view bytes) {
  if (const auto order = utf16Order(bytes)) {
    return decodeWith(bytes, [&](std::string_view& rest) { return takeUtf16(rest, *order); });
  }
  if (bytes.starts_with("\xEF\xBB\xBF") || isMostlyUtf8(bytes)) return decodeWith(bytes, takeCharacter);
  return decodeWith(bytes, takeWindows1252);
}

void appendUtf8(std::string& text, char32_t character) {
  if (character < 0x80) {
    text += static_cast<char>(character);
    return;
  }
  const int following = 1 + (character >= 0x800) + (character >= 0x10000);
  text += static_cast<char>((0xFF80 >> following) | character >> (6 * following));
  for (int i = following - 1; i >= 0; --i) text += static_cast<char>(0x80 | (character >> (6 * i) & 0x3F));
}

char32_t takeCharacter(std::string_view& text) {
  const std::optional<char32_t> character = takeUtf8(text);
  return character ? *character : takeWindows1252(text);
}

}  // namespace gibbsflow
