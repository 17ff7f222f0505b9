#include "core/base/text/files.hpp"
#include "core/model/project/json.hpp"
#include "tests/support/solving.hpp"
#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

CommandResult onSample(const std::string& command, std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {command, sourcePath("flowsheets/bayer_circuit.json").string()});
  return runGibbsflow(arguments);
}

}  // namespace

TEST_CASE("--get prints tag, value and unit, one to a line") {
  const CommandResult result = onSample(
      "solve", {"--set", "T1.volume=2.6 ML", "--get", "T1.volume", "--get", "spent.d50", "--get", "product.d50"});
  CHECK(result.status == 0);
  CHECK(result.err.empty());
  const std::string start = "T1.volume\t2600\tm3\nspent.d50\tundefined\tum\nproduct.d50\t";
  REQUIRE(result.out.starts_with(start));
  CHECK(std::stod(result.out.substr(start.size())) ==
        within(1e-11, value(solved(example("bayer_circuit"), {"T1.volume=2600"}), "product.d50")));
}

TEST_CASE("--grid-error adds a fourth field that covers the reference") {
  const std::string out = onSample("solve", {"--get", "product.d50", "--grid-error"}).out;
  const double d50 = std::stod(out.substr(out.find('\t')));
  const double error = std::stod(out.substr(out.rfind('\t')));
  CHECK((std::abs(d50 - 93.174) < error && error < 0.5));
}

TEST_CASE("the summary has the balance, the tanks and what leaves") {
  const std::string out = onSample("solve", {}).out;
  for (const char* part : {"Converged in", "Balance:", "\nT10 ", "\nproduct ", "\nspent ", "< 45 µm", "No warnings"})
    CHECK(contains(out, part));
}

TEST_CASE("--json has results, distributions and nulls") {
  const Value json = parseJson(onSample("solve", {"--json"}).out);
  const Value& product = *json.find("streams")->find("product");
  CHECK(product.find("distribution")->find("passing")->items().back().number() == within(1e-12, 100));
  CHECK(product.find("distribution")->find("mass")->items().size() + 1 ==
        json.find("size_grid")->find("edges")->items().size());
  CHECK(json.find("streams")->find("spent")->find("d50")->isNull());
  CHECK(json.find("units")->find("T1")->find("growth_rate")->number() ==
        value(solved(example("bayer_circuit")), "T1.growth_rate"));
}

TEST_CASE("failures exit with 1 or 2, a reason and no results") {
  const std::pair<std::vector<std::string>, int> failures[]{{{"--set", "solver.max_passes=3", "--json"}, 1},
                                                            {{"--set", "product_split.split.product=0"}, 1},
                                                            {{"--set", "T1.volume=3 kg/h"}, 2},
                                                            {{"--set", "T1.volume"}, 2},
                                                            {{"--set", "T11.volume=3"}, 2},
                                                            {{"--set", "product.d50=3"}, 2},
                                                            {{"--set", "T1.growth_rate=3"}, 2},
                                                            {{"--get", "product.d50", "--get", "product.colour"}, 2},
                                                            {{"--fast"}, 2}};
  for (const auto& [arguments, status] : failures) {
    const CommandResult result = onSample("solve", arguments);
    CAPTURE(result.err);
    CHECK((result.status == status && result.out.empty() && !result.err.empty()));
  }
  CHECK(runGibbsflow({"solve", "no such file.json"}).status == 2);
}

TEST_CASE("check, tags, help and version") {
  CHECK(onSample("check", {}).status == 0);
  CHECK(onSample("check", {"--set", "T1.volume=0"}).status == 2);
  CHECK(onSample("tags", {"T1.vol*"}).out == "T1.volume\tm3\tparameter\tSlurry volume\n");
  CHECK(contains(runGibbsflow({"solve", "--help"}).out, "Examples:\n  gibbsflow solve"));
  CHECK(runGibbsflow({"--version"}).out.starts_with("gibbsflow 0."));
}

TEST_CASE("the parameter reference and the schema are up to date; scripts/generate-docs renews them") {
  CHECK((runGibbsflow({"reference"}).out == readFile(sourcePath("docs/parameters.md"), 1 << 20)));
  CHECK((runGibbsflow({"reference", "--schema"}).out ==
         readFile(sourcePath("resources/gibbsflow.schema.json"), 1 << 22)));
}
