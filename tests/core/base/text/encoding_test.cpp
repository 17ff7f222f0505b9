#include "core/base/text/encoding.hpp"

#include <random>

#include "tests/support/testing.hpp"

namespace gibbsflow {
namespace {

std::string utf16(std::u16string_view text, bool bigEndian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(bigEndian ? unit >> 8 : unit & 0xFF);
    bytes += static_cast<char>(bigEndian ? unit & 0xFF : unit >> 8);
  }
  return bytes;
}

TEST_CASE("every encoding and line end gives the same text") {
  const std::string clean = "45 µm – 3 €\nb\nc\n";
  CHECK(decodeText(clean) == clean);
  CHECK(decodeText("\xEF\xBB\xBF" + clean + std::string(40, '\0')) == clean);
  CHECK(decodeText("45 \xB5m \x96 3 \x80\r\nb\rc\n") == clean);
  CHECK(decodeText("45 \xB5m – 3 €\nb\nc\n") == clean);
  for (const bool bigEndian : {false, true}) {
    CHECK(decodeText(utf16(u"45 µm – 3 €\r\nb\rc\n", bigEndian)) == clean);
    CHECK(decodeText(utf16(u"\uFEFF粒径𝜇", bigEndian) + std::string(3, '\0')) == "粒径𝜇");
  }
}

TEST_CASE("any bytes decode to valid UTF-8") {
  std::mt19937 random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    std::string bytes = trial % 2 == 0 ? "\xFF\xFE" : "";
    for (int i = 0; i < trial % 23; ++i) bytes += static_cast<char>(random() % 255 + 1);
    const std::string text = decodeText(bytes);
    CHECK(decodeText(text) == text);
  }
}

}  // namespace
}  // namespace gibbsflow
