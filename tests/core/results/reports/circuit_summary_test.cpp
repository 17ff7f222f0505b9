#include "core/results/reports/circuit_summary.hpp"

#include <algorithm>

#include "core/model/project/json.hpp"
#include "core/results/reports/solution_report.hpp"
#include "tests/support/solving.hpp"
#include "tests/support/studies.hpp"
#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

double figure(const Solution& solution, std::string_view label) {
  const std::vector<CircuitFigure> figures = circuitSummary(solution);
  const auto found = std::ranges::find(figures, label, &CircuitFigure::label);
  REQUIRE(found != figures.end());
  return found->value.value();
}

const Row& inputRow(const ReportTable& inputs, std::string_view tag) {
  const auto found = std::ranges::find(inputs.rows, tag, [](const Row& row) { return row.back().text(); });
  REQUIRE(found != inputs.rows.end());
  return *found;
}

}  // namespace

TEST_CASE("the circuit's figures agree with its liquor and its seed streams") {
  const Solution solution = solved(example("bayer_circuit"));
  CHECK(figure(solution, "Product solids") == value(solution, "product.solids"));
  CHECK(figure(solution, "Production as Al₂O₃") ==
        within(1e-4, 101.96 / 156.01 * (value(solution, "product.solids") + value(solution, "spent.solids"))));
  // Caustic is conserved, so the yield is the feed's caustic times the fall in A/C.
  CHECK(figure(solution, "Yield") == within(1e-6, 240 * (0.70 - value(solution, "spent.a_c"))));
  const double seed = value(solution, "fine_seed.solids") + value(solution, "coarse_seed.solids");
  CHECK(figure(solution, "Seed") == within(1e-7, seed));
  CHECK(figure(solution, "Seed charge") / figure(solution, "Yield") ==
        within(1e-7, seed / figure(solution, "Production as Al₂O₃")));
}

TEST_CASE("a mixer in the row adds no seed, and a liquor that only cools it no volume") {
  const Project plain = example("bayer_circuit");
  Project project = plain;
  project.root()["units"]["join"] = parseJson(R"({"type": "mixer"})");
  project.root()["units"]["E1"] = parseJson(R"({"type": "heat_exchanger", "ua": 300})");
  project.root()["units"]["cooling"] =
      parseJson(R"({"type": "feed", "temperature": 50, "liquor": {"flow": 3000, "caustic": 250, "a_c": 0.35}})");
  project.root()["streams"]["joined"] = parseJson(R"({"from": "join", "to": "E1.hot"})");
  project.root()["streams"]["cooled"] = parseJson(R"({"from": "E1.hot", "to": "T4"})");
  project.root()["streams"]["coolant"] = parseJson(R"({"from": "cooling", "to": "E1.cold"})");
  const Solution solution = solved(project, {"S3.to=join", "coarse_seed.to=join"});
  for (const char* label : {"Seed", "Yield"})
    CHECK(figure(solution, label) == within(1e-6, figure(solved(plain), label)));
}

TEST_CASE("a workbook has names for people and the inputs, and any report the display units") {
  Project project = with(example("bayer_circuit"), {"T2.temperature==T1.temperature - 3"});
  project.root()["display_units"] = parseJson(R"({"set": "us"})");
  const Solution solution = solved(project);
  const Report workbook = solutionReportFor(solution, "plant.xlsx");
  CHECK(cellAt(tableNamed(workbook.tables, "Streams"), "pregnant", "A/C").number() == within(1e-12, 0.7));
  CHECK(cellAt(workbook.summary, "Product solids", "Value").number() ==
        within(1e-9, value(solution, "product.solids") / 0.90718474));
  const ReportTable& inputs = tableNamed(workbook.tables, "Inputs");
  CHECK(inputRow(inputs, "T2.temperature")[2].number() == within(1e-12, 167));
  CHECK(inputRow(inputs, "T2.temperature")[4].text() == "formula =T1.temperature - 3");
  CHECK(inputRow(inputs, "T4.growth.model")[2].text() == "White–Bateman");
  CHECK(inputRow(inputs, "T4.volume")[4].text() == "preset grower");

  const Report csv = solutionReportFor(solution, "plant.CSV");
  CHECK(cellAt(tableNamed(csv.tables, "Tanks"), "T1", "temperature").number() == within(1e-12, 172.4));
}
