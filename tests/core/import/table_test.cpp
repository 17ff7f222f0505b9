#include "core/import/table.hpp"

#include "core/base/limits.hpp"
#include "tests/support/testing.hpp"
#include "tests/support/workbook.hpp"

namespace gibbsflow {
namespace {

using doctest::Contains;
using testing::workbookParts;
using testing::zipArchive;

Table parse(std::string_view bytes) {
  return parseTables(bytes, "t.csv").front();
}

TEST_CASE("a table reads the same with any delimiter, decimal mark, title and empty rows") {
  for (const std::string text : {
           "name,flow,d50\nA,1200.5,1.25\nB,3,0.5\n",
           "Survey 12, March\n\nname;flow;d50\n;;\nA;1.200,5;1,250\nB;3;0,5",
           "name\tflow\td50\r\nA\t1 200,5\t125E-2\r\nB\t3\t,5\r\n",
           "\"name\", \"flow\", \"d50\"\nA,\"1,200.5\",1.250\nB,\"3\",.5,,\n",
           "name,flow,d50\nA,\"1200,5\",\"1,250\"\nB,3,\"0,5\"\n",
           "sep=|\nname|flow|d50\nA|1'200.5|1.25\nB|+3|0.5\n",
           "name   flow    d50\n  A  1200,5  1,25\n  B     3    0,5\n",
       }) {
    CAPTURE(text);
    const Table table = parse(text);
    const std::size_t header = findHeaderRow(table);
    REQUIRE(table.rows.size() == header + 3);
    CHECK(table.cell(header, 2).text == "d50");
    CHECK(table.cell(header + 1, 1).number == 1200.5);
    CHECK(table.cell(header + 1, 2).number == 1.25);
    CHECK(table.cell(header + 2, 1).number == 3);
    CHECK(table.cell(header + 2, 2).number == 0.5);
  }
}

TEST_CASE("a cell that could be thousands or a decimal is a number only when its table shows which") {
  CHECK_FALSE(parse("a;b\n3,000;2").cell(1, 0).number);
  CHECK(parse("a;b\n3,000 m3;2").cell(1, 0).quantityText() == "3,000 m3");
  CHECK(parse("a;b\n3,000 m3;2,5").cell(1, 0).quantityText() == "3 m3");
  CHECK(parse("a;b\n3,000;2.5").cell(1, 0).number == 3000);
  for (const std::string odd : {"21.12.2026", "1,2,3", "nan", "inf", "1e999", "0x10", "1 2", "-"}) {
    CHECK_FALSE(parse("a\tb\n" + odd + "\t1").cell(1, 0).number);
  }
}

TEST_CASE("quotes hold delimiters and line ends, and a cell knows its place") {
  const Table table = parse("\"a, \"\"b\"\"\nc\",3/8\"\n\n\"open,2\n");
  CHECK(table.cell(0, 0).text == "a, \"b\"\nc");
  CHECK(table.cell(0, 1).text == "3/8\"");
  CHECK(table.place(1, 1) == Place{"t.csv", 4, 2, "\"open,2"});
}

TEST_CASE("the header is the row with the most known headings") {
  const Table table = parse("Plant,North,by,night\nyear,2026\nT1.volume,note\n3,x\n");
  CHECK(findHeaderRow(table, [](const std::string& text) { return text == "T1.volume"; }) == 2);
}

TEST_CASE("a workbook gives its cells as they are shown") {
  const std::string rows =
      R"(<row r="3"><c r="B3" t="s"><v>0</v></c><c t="inlineStr"><is><t>1,5</t></is></c></row>)"
      R"(<row><c r="AA4"><f>1+1</f><v>1.234</v></c><c s="1"><v>0.255</v></c><c s="2"><v>45292</v></c></row>)";
  const Table table = parse(zipArchive(workbookParts({"", rows})));
  CHECK(table.sheet == "Sheet2");
  CHECK(table.cell(0, 1).text == "Size (µm)");
  CHECK(table.cell(0, 2).number == 1.5);
  CHECK(table.cell(1, 26).number == 1.234);
  CHECK(table.cell(1, 27).quantityText() == "25.5 %");
  CHECK(table.cell(1, 28).text == "2024-01-01");
  CHECK(table.place(1, 26).line == 4);
  CHECK(columnLetters(26) == "AA");
}

TEST_CASE("what is no table, or is past a limit, is refused by name") {
  CHECK_THROWS_WITH_AS(parse(" \n,,\n"), Contains("empty"), InputError);
  CHECK_THROWS_WITH_AS(parse("\xD0\xCF\x11\xE0"), Contains("damaged"), InputError);
  CHECK_THROWS_WITH_AS(parse(zipArchive({{"a", "b"}})), Contains("not an .xlsx"), InputError);
  CHECK_THROWS_WITH_AS(parse(zipArchive(workbookParts({""})).substr(0, 200)), Contains("damaged"), InputError);
  CHECK_THROWS_WITH_AS(parse(std::string(limits::tableColumns, ',') + "1"), Contains("16384 columns"), InputError);
  std::string sparse;
  for (int row = 0; row < 100; ++row) sparse += R"(<row><c r="XFD1"><v>1</v></c></row>)";
  CHECK_THROWS_WITH_AS(parse(zipArchive(workbookParts({sparse}))), Contains("1000000 cells"), InputError);
  CHECK_THROWS_WITH_AS(parse(zipArchive(workbookParts({std::string(limits::unpackedXlsxBytes, ' ')}))),
                       Contains("unpacked"), InputError);
}

}  // namespace
}  // namespace gibbsflow
