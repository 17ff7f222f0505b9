#include <iomanip>
#include <map>
#include <sstream>

#include "core/import/table.hpp"
#include "tests/support/testing.hpp"

namespace gibbsflow::testing {
namespace {

const std::filesystem::path tablesFolder = sourcePath("tests/data/tables");

CommandResult runInTables(const std::string& command) {
  std::vector<std::string> arguments;
  std::istringstream words(command);
  for (std::string word; words >> std::quoted(word, '\'');) {
    arguments.push_back(std::filesystem::exists(tablesFolder / word) ? (tablesFolder / word).string() : word);
  }
  return runGibbsflow(arguments);
}

/// From a line "TAG VALUE", or from the first case of a sweep.
std::optional<double> printedValue(const std::string& out, const std::string& tag) {
  const Table table = parseTables(out, "output").front();
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    if (table.cell(row, 0).text != tag) continue;
    return table.cell(row, 1).number ? table.cell(row, 1).number : table.cell(row + 1, 0).number;
  }
  return std::nullopt;
}

TEST_CASE("every table of the index gives its right value, and warns only of its own fault") {
  const std::map<std::string, std::string> warnings = {{"name_as_basis.csv", "--values shares"},
                                                       {"number_basis.csv", "by number"},
                                                       {"preamble_as_sizes.csv", "no unit"},
                                                       {"missing_mass.csv", "140 of the total 200"},
                                                       {"historian_states.csv", "2 cells"},
                                                       {"summary_rows.csv", "Std dev"},
                                                       {"sentinel.csv", "C3"},
                                                       {"quality_flag.csv", "row 3"},
                                                       {"ignored_quantities.csv", "\"Tank temp\""},
                                                       {"second_sheet.xlsx", "--sheet"},
                                                       {"oversize_adds_to_100.csv", "--values shares"}};
  const Table index = readTables(tablesFolder / "index.tsv").front();
  REQUIRE(index.rows.size() == 26);
  for (std::size_t row = 1; row < index.rows.size(); ++row) {
    const std::string& command = index.cell(row, 0).text;
    const CommandResult result = runInTables(command);
    INFO(command, "\n", result.out, result.err);
    REQUIRE(result.status == 0);
    std::string warning;
    for (const auto& [file, text] : warnings) warning = contains(command, file) ? text : warning;
    CHECK(contains(result.err, "warning") == !warning.empty());
    CHECK(contains(result.err, warning));
    // No reader can know which tag "Tank temp" is, so there the warning is the right result.
    const std::optional<double> expected = index.cell(row, 2).number;
    if (!expected || contains(command, "ignored_quantities")) continue;
    CHECK(printedValue(result.out, index.cell(row, 1).text).value_or(0) == within(0.01, *expected));
  }
}

TEST_CASE("the other sheet of a workbook can be fitted") {
  const std::string fit = "fit tank.json --adjust tank.growth.factor=0.2:4 --data second_sheet.xlsx --sheet ";
  const CommandResult first = runInTables(fit + "1");
  const CommandResult second = runInTables(fit + "2");
  CHECK(second.status == 0);
  CHECK_FALSE(contains(second.err, "--sheet"));
  CHECK(printedValue(first.out, "tank.growth.factor") != printedValue(second.out, "tank.growth.factor"));
}

}  // namespace
}  // namespace gibbsflow::testing
