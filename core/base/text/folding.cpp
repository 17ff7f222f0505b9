#include "core/base/text/folding.hpp"

#include <array>

#include "core/base/text/encoding.hpp"

namespace gibbsflow {
namespace {

constexpr std::string_view fromU00C0 =
    "aaaaaaaceeeeiiiidnoooooxouuuuytsaaaaaaaceeeeiiiidnooooo/ouuuuyty"
    "aaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiiiiiiijjkkklllllll"
    "lllnnnnnnnnnoooooooorrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs";
constexpr std::u32string_view symbols = U"µμΜ\u00A0\u2007\u2009\u202F\u3000‐‑‒–—−‘’′“”″≤≥¹²³₀₁₂₃〜";
constexpr std::string_view plainSymbols = "uuu     ------'''\"\"\"<>1230123~";
static_assert(symbols.size() == plainSymbols.size() && fromU00C0.size() == 0x180 - 0xC0);

char32_t folded(char32_t c) {
  if (c >= 0xFF01 && c <= 0xFF5E) c -= 0xFEE0;  // full-width
  if (c < 0x80) return c >= 'A' && c <= 'Z' ? c + 0x20 : c;
  if (const std::size_t at = symbols.find(c); at != std::u32string_view::npos) return plainSymbols[at];
  if (c >= 0xC0 && c < 0x180) return fromU00C0[c - 0xC0];
  if ((c >= U'Α' && c <= U'Ω') || (c >= U'А' && c <= U'Я')) return c + 0x20;
  return c;
}

bool isInvisible(char32_t c) {
  return (c >= 0x300 && c < 0x370) || c == 0x200B || c == 0xFEFF;  // combining accents and zero-width spaces
}

}  // namespace

std::string foldText(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const char32_t character = takeCharacter(text);
    if (character == U'ß') {
      result += "ss";
    } else if (character == U'㎛' || character == U'㎜') {
      result += character == U'㎛' ? "um" : "mm";
    } else if (!isInvisible(character)) {
      appendUtf8(result, folded(character));
    }
  }
  return result;
}

std::string_view stripSpaces(std::string_view text) {
  constexpr std::array<std::string_view, 9> spaces = {" ",      "\t",     "\n",     "\u00A0", "\u2009",
                                                      "\u200B", "\u202F", "\u3000", "\uFEFF"};
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : spaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string abridged(std::string_view text, std::size_t length) {
  std::string result;
  while (!text.empty() && result.size() < length) {
    const char32_t character = takeCharacter(text);
    appendUtf8(result, character < U' ' ? U' ' : character);
  }
  return text.empty() ? result : result + "…";
}

}  // namespace gibbsflow
