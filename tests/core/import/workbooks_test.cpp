#include <fmt/core.h>

#include "core/base/limits.hpp"
#include "core/base/text/files.hpp"
#include "core/import/table.hpp"
#include "tests/core/import/sheets.hpp"
#include "tests/support/testing.hpp"
#include "tests/support/workbook.hpp"

namespace gibbsflow::testing {
namespace {

std::string labFile(const std::string& name) {
  return readFile(sourcePath("tests/data/workbooks/" + name), limits::tableBytes);
}

TEST_CASE("workbooks: .xls and .ods give their cells as they are shown, and a sheet can be chosen") {
  for (const std::string& book : {labFile("lab.xls"), zipArchive({{"content.xml", labFile("lab-ods.xml")}})}) {
    const std::vector<Table> sheets = parseTables(book, "lab");
    REQUIRE(sheets.size() == 3);
    CHECK(sheets[0].cell(0, 0).text == "Tamisé le");
    CHECK(sheets[0].cell(0, 1).text == "2031-03-02 06:00");
    CHECK(sheets[0].cell(1, 1).text == "30:00");
    CHECK(sheets[0].cell(2, 1).text == "true");
    CHECK(sheets[2].cell(2, 0).number == 0.106);
    CHECK(sheets[2].cell(2, 1).text == "80 %");

    const SizeSample first = parseSizeAnalysis(book, "lab").sample();
    CHECK(first.curve.passing(53).value_or(0) == within(1e-12, 0.2));
    CHECK(contains(said(first, Severity::warning), R"("Seed" was read, and "Produit é" left out)"));
    CHECK(contains(said(first, Severity::notice), "\"Notes\""));
    for (const std::string name : {"Produit é", "produit e", "3"}) {
      const SizeSample chosen = parseSizeAnalysis(book, "lab", {.sheet = name}).sample();
      CHECK(chosen.curve.passing(53).value_or(0) == within(1e-12, 0.25));
      CHECK(chosen.messages.empty());
    }
    CHECK_THROWS_WITH_AS(parseSizeAnalysis(book, "lab", {.sheet = "May"}), doctest::Contains("\"Seed\""), InputError);
    CHECK_THROWS_WITH_AS(parseTables(book.substr(0, book.size() / 2), "lab"), doctest::Contains("damaged"), InputError);
  }
}

TEST_CASE("workbooks: parts are found by their relationships, in any case") {
  const auto links = [](const char* type, const char* target) {
    return fmt::format(R"(<Relationships><Relationship Id="a" Type="x/{}" Target="{}"/></Relationships>)", type,
                       target);
  };
  for (const char* target : {"../Data/one.xml", "/data/ONE.XML", "./../data/x/../one.xml", "..\\data\\%6Fne.xml"}) {
    CAPTURE(target);
    const std::string book = zipArchive(
        {{"_rels/.rels", links("officeDocument", "Book/Main.xml")},
         {"book/main.xml", R"(<x:workbook><x:sheets><x:sheet name="A" r:id="a"/></x:sheets></x:workbook>)"},
         {"BOOK/_rels/main.xml.rels", links("worksheet", target)},
         {"data/One.xml",
          R"(<worksheet><sheetData><row><c t="inlineStr"><is><t>a_x000D_b_x005F_x000D_</t></is></c></row></sheetData></worksheet>)"}});
    CHECK(parseTables(book, "book").at(0).cell(0, 0).text == "a\nb_x000D_");
  }
}

TEST_CASE("workbooks: a cell's format tells a duration and a date from a number") {
  const auto shown = [](int id, const std::string& code, double value) {
    auto parts = workbookParts({fmt::format(R"(<row><c s="0"><v>{}</v></c></row>)", value)});
    parts["xl/styles.xml"] = fmt::format(
        R"(<styleSheet><numFmts><numFmt numFmtId="170" formatCode='{}'/></numFmts><cellXfs><xf numFmtId="{}"/></cellXfs></styleSheet>)",
        code, id);
    return parseTables(zipArchive(parts), "book").at(0).cell(0, 0).text;
  };
  for (const int id : {20, 21, 32, 46}) CHECK(shown(id, "", 0.25) == "6:00");
  for (const char* code : {"[h]:mm", "[hh]:mm:ss", "[mm]:ss", "h\"時\"mm\"分\""})
    CHECK(shown(170, code, 1.25) == "30:00");
  for (const int id : {14, 27, 31, 36, 57, 58}) CHECK(shown(id, "", 45292) == "2024-01-01");
  for (const char* code : {"yyyy\"年\"m\"月\"d\"日\"", "[$-411]ge.m.d", "[$-412]yyyy\"년\""})
    CHECK(shown(170, code, 45292) == "2024-01-01");
  for (const char* code : {"0.0E+00", "[Red]0.00", "#,##0 \"shifts\""}) CHECK(shown(170, code, 2.5) == "2.5");
}

}  // namespace
}  // namespace gibbsflow::testing
