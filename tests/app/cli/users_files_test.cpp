#include "core/base/limits.hpp"
#include "core/model/parameters/quantity.hpp"
#include "tests/support/testing.hpp"

namespace gibbsflow {
namespace {

using testing::contains;
using testing::within;

testing::CommandResult solveText(std::string_view bytes) {
  const testing::TemporaryFolder folder;
  return testing::runGibbsflow({"solve", folder.write("usine é 1.json", bytes), "--get", "été.temperature"});
}

std::string groupOf(int keys) {
  std::string text = "{";
  for (int i = 0; i < keys; ++i) text += (i > 0 ? ", \"k" : "\"k") + std::to_string(i) + "\": 0";
  return text + "}";
}

TEST_CASE("a project gives the same answer however it was saved") {
  const std::u16string text =
      u"// 20 m³\r\n{\"format\": 1, /* \"x\": */ \"streams\": {\"été\": {\"from\": \"F\"}},\r"
      u"\"units\": {\"F\": {\"type\": \"feed\", \"temperature\": \"172,4 °F\", \"liquor\": {\"flow\": \"20m³/h\"}}}}";
  std::string windows1252;
  std::string utf16;
  for (const char16_t character : text) {
    windows1252 += static_cast<char>(character);
    utf16 += {static_cast<char>(character), '\0'};
  }
  for (const std::string& bytes : {windows1252, utf16, "\xFF\xFE" + utf16}) {
    CHECK(solveText(bytes).out.starts_with("été.temperature\t78"));
  }
}

TEST_CASE("units are read as people type them") {
  struct Typed {
    const char* text;
    const Dimension& dimension;
    double value;
  };
  for (const Typed& typed : std::initializer_list<Typed>{{"2500m³", dim::volume, 2500},
                                                         {"2 500 m^3", dim::volume, 2500},
                                                         {"2,500.5 m3", dim::volume, 2500.5},
                                                         {"2.5 megalitres", dim::volume, 2500},
                                                         {"45\u00B5m", dim::size, 45},
                                                         {"45 \u03BCm", dim::size, 45},
                                                         {"45 Microns", dim::size, 45},
                                                         {"0,045 mm", dim::size, 45},
                                                         {"78 ° C", dim::temperature, 78},
                                                         {"78 oC", dim::temperature, 78},
                                                         {"351.15K", dim::temperature, 78},
                                                         {"172.4℉", dim::temperature, 78},
                                                         {"−5 degrees C", dim::temperature, -5},
                                                         {"9 °F", dim::temperatureDifference, 5},
                                                         {"5 °C", dim::temperatureDifference, 5},
                                                         {"10 TPH", dim::massFlow, 10},
                                                         {"240 t/day", dim::massFlow, 10},
                                                         {"10 tonnes per hour", dim::massFlow, 10},
                                                         {"240gpl", dim::concentration, 240},
                                                         {"240 g/litre", dim::concentration, 240},
                                                         {"90 mins", dim::time, 1.5},
                                                         {"2 hrs", dim::time, 2},
                                                         {"20%", dim::fraction, 0.2},
                                                         {" 20\u00A0% ", dim::fraction, 0.2}}) {
    CAPTURE(std::string(typed.text));
    CHECK(parseQuantity(typed.text, typed.dimension) == within(1e-12, typed.value));
  }
  CHECK_THROWS_WITH(parseQuantity("3,000 m3", dim::volume), doctest::Contains("\"3,000 m3\" is ambiguous"));
  for (const char* text : {"25 00", "2500 3", "5^", "1e999", "nan", "2..5", "--5", "2.5 MM3 x"}) {
    CHECK_THROWS_AS(parseQuantity(text, dim::volume), QuantityError);
  }
  CHECK_THROWS_AS(parseQuantity("5^", dim::none), QuantityError);
}

TEST_CASE("slips in a project's text, and a project past a limit, are refused by name") {
  std::string manyValues = "[";
  for (int i = 0; i < limits::projectValues; ++i) manyValues += "0,";
  for (const auto& [text, reason] : std::initializer_list<std::pair<std::string, const char*>>{
           {"", "empty"},
           {R"({"format": 1,})", "remove the comma"},
           {"{“format”: 1}", "straight double quotes"},
           {R"({"path": "lab\seed.csv"})", "write / for"},
           {R"({"volume": 2,5})", "decimal comma"},
           {R"({"format": 1, "format": 1})", "twice"},
           {std::string("{\"format\": 1, \"units\": {}}\0 and the rest", 40), "NUL"},
           {std::string(100'000, '['), "64 deep"},
           {"{\"" + std::string(501, 'x') + "\": 1}", "500 bytes"},
           {R"({"format": 1, "streams": {}, "units": {}, "presets": )" + groupOf(2001) + "}", "limit of 2000"},
           {R"({"format": 1, "streams": {}, "units": {"D": {"type": "splitter", "split": )" + groupOf(1001) + "}}}",
            "1000 outlets"},
           {manyValues, "1000000 values"}}) {
    const auto result = solveText(text);
    INFO(result.err);
    CHECK(result.status == 2);
    CHECK(contains(result.err, reason));
  }
}

}  // namespace
}  // namespace gibbsflow
