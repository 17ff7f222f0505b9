#include <zip.h>

#include <cmath>

#include "core/import/table.hpp"
#include "core/model/project/json.hpp"
#include "core/results/reports/csv.hpp"
#include "core/results/reports/solution_report.hpp"
#include "core/results/reports/workbook.hpp"
#include "tests/support/studies.hpp"
#include "units/registry.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

/// One part of a workbook; empty if it has none of that name.
std::string partOf(const std::filesystem::path& workbook, const std::string& name) {
  zip_t* archive = zip_open(workbook.c_str(), ZIP_RDONLY, nullptr);
  REQUIRE(archive != nullptr);
  std::string bytes;
  if (zip_file_t* file = zip_fopen(archive, name.c_str(), 0)) {
    bytes.resize(1 << 20);
    bytes.resize(zip_fread(file, bytes.data(), bytes.size()));
    zip_fclose(file);
  }
  zip_close(archive);
  return bytes;
}

Report sampleReport() {
  Project project = sampleProject();
  project.rename("product", "=1+1");
  project.root()["studies"] = parseJson(R"({
    "Mine": {"type": "table", "rows": ["=1+1", "T1"], "columns": ["growth_rate", "d50"]},
    "Broken": {"type": "table", "rows": ["T99"], "columns": ["d50"]}})");
  return solutionReport(solve(Flowsheet::compile(project, standardUnits())));
}

}  // namespace

TEST_CASE("CSV quotes what needs it, and guards text but not numbers") {
  CHECK(csvLine({-1.5, "-1.5", "=1+1", " @x", "a,b", "say \"hi\"", {}, "two\nlines", -0.0}) ==
        "-1.5,'-1.5,'=1+1,' @x,\"a,b\",\"say \"\"hi\"\"\",,\"two\nlines\",0\n");
}

TEST_CASE("a solution's report has the reference values, whole distributions and the user's table") {
  const Report report = sampleReport();
  CHECK(cellAt(report.summary, "=1+1.solids", "Value").number() == within(0.005, 133.31));
  CHECK(cellAt(tableNamed(report.tables, "Streams"), "fine_seed", "solids").number() == within(0.02, 285.02));
  const ReportTable& tanks = tableNamed(report.tables, "Tanks");
  CHECK(tanks.rows.size() == 10);
  CHECK(cellAt(tanks, "T3", "a_c").number() == within(0.005, 0.48534));

  const ReportTable& passing = tableNamed(report.tables, "Distributions");
  for (std::size_t i = 1; i < passing.columns.size(); ++i) CHECK(passing.rows.back()[i].number() == within(1e-9, 100));

  const ReportTable& mine = tableNamed(report.tables, "Mine");
  CHECK(mine.columns.at(2).heading() == "d50 (µm)");
  CHECK(mine.rows.at(0)[1].isNull());
  CHECK(mine.rows.at(0)[2].number() == within(0.005, 93.174));
  CHECK(mine.rows.at(1)[1] == cellAt(tanks, "T1", "growth_rate"));
  CHECK(contains(cellAt(report.summary, "Table left out", "Value").text(), "T99"));
}

TEST_CASE("a workbook holds numbers as numbers, names as text, and native charts") {
  const TemporaryFolder folder;
  const auto path = folder.path() / "plant.XLSX";
  const Report report = sampleReport();
  writeReport(report, path);

  const Table streams = readTables(path).at(1);
  const ReportTable& expected = report.tables[0];
  REQUIRE(streams.rows.size() == expected.rows.size() + 1);
  for (std::size_t row = 0; row < expected.rows.size(); ++row) {
    CHECK(streams.cell(row + 1, 0).text == expected.rows[row][0].text());
    CHECK(streams.cell(row + 1, 3).number.value() == doctest::Approx(expected.rows[row][3].number()).epsilon(1e-14));
  }
  CHECK(streams.cell(0, 3).text == "mass (t/h)");
  const std::string sheet = partOf(path, "xl/worksheets/sheet2.xml");
  CHECK_FALSE(contains(sheet, "<f>"));
  CHECK(contains(sheet, "<c r=\"D2\" s="));
  CHECK_FALSE(contains(sheet.substr(sheet.find("<c r=\"D2\""), 24), "t=\"s\""));

  const std::string curves = partOf(path, "xl/charts/chart1.xml");
  CHECK(contains(curves, "<c:logBase val=\"10\"/>"));
  CHECK(contains(curves, "<c:f>Distributions!$A$2:$A$32</c:f>"));
  CHECK(contains(curves, "<c:v> =1+1</c:v>"));
  CHECK(contains(partOf(path, "xl/charts/chart8.xml"), "Growth rate down the row"));
}

TEST_CASE("any name makes a valid sheet, and any text a valid cell, held or streamed") {
  for (const bool streamed : {false, true}) {
    const Row row{"<r>&</r>", "=1+1", std::string(40'000, 'x'), std::nan("")};
    Report report{{"Summary", {{"Item"}}}};
    for (const char* name : {"summary", "a/b:c[1]'", "Größenverteilung über alle Behälter hinweg", ""}) {
      ReportTable& table = report.tables.emplace_back(ReportTable{name, {{"a"}, {"b"}, {"c"}, {"d"}}, {row}});
      if (streamed) table.streamRows = [&row](const ReportTable::RowVisitor& visit) { visit(row); };
    }
    const std::vector<Table> sheets = parseTables(workbookBytes(report), "report.xlsx");
    REQUIRE(sheets.size() == 5);
    CHECK(sheets[1].sheet == "summary 2");
    CHECK(sheets[2].sheet == "a_b_c_1__");
    CHECK(sheets[3].cell(1, 0).text == "<r>&</r>");
    CHECK(sheets[3].cell(1, 1).text == "=1+1");
    CHECK(sheets[3].cell(1, 3).empty());
  }
}
