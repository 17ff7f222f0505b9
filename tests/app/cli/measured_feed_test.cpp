#include <fmt/core.h>

#include "core/model/project/json.hpp"
#include "core/model/project/project.hpp"
#include "tests/support/testing.hpp"

namespace gibbsflow {
namespace {

using testing::contains;
using testing::within;

class Seed {
 public:
  Seed() {
    folder.write("tamisé 1.csv", "Tamis (mm);A;B\n0,150;1;10\n0,106;2;30\n0,075;3;60\n0,045;2;80\nFond;1;20\n");
  }

  std::string project(std::string_view psd) const {
    return folder.write(
        "plant.json",
        fmt::format(R"({{"format": 1, "sieves": {{"lab": [75, "0,045 mm"]}}, "streams": {{"seed": {{"from": "F"}}}},
      "units": {{"F": {{"type": "feed", "solids": {{"flow": 100, "psd": {{ {} }} }} }} }} }})",
                    psd));
  }

  testing::CommandResult solve(std::string_view psd, std::vector<std::string> options = {"--json"}) const {
    options.insert(options.begin(), {"solve", project(psd)});
    return testing::runGibbsflow(options);
  }

  double get(std::string_view psd, const std::string& key) const {
    const auto result = solve(psd, {"--get", "seed." + key});
    INFO(result.err);
    REQUIRE(result.status == 0);
    return std::stod(result.out.substr(result.out.find('\t')));
  }

  testing::TemporaryFolder folder;
};

constexpr std::string_view passing =
    R"("model": "table", "sizes": [45, 75, 106, 150], "passing": [0.1, 0.5, 0.8, 0.95])";
constexpr std::string_view file = R"("model": "file", "path": "tamisé 1.csv", "sample": "B")";

TEST_CASE("a feed takes a workbook's sheet, a file by number, and statistics alone") {
  const Seed seed;
  const std::string book =
      fmt::format(R"("model": "file", "path": "{}")", testing::sourcePath("tests/data/workbooks/lab.xls").string());
  CHECK(seed.get(book + R"(, "sheet": "Produit é")", "passing_75") == within(2e-3, 50));
  CHECK(contains(seed.solve(book).err, "\"sheet\" chooses another"));
  CHECK(contains(seed.solve(book + R"(, "sheet": "May")").err, "psd.sheet"));
  CHECK(seed.get(std::string(file) + R"(, "basis": "number")", "d50") > 100);

  seed.folder.write("three.csv", "d10 (µm),40\nd50 (µm),75\nd90 (µm),130\n");
  constexpr std::string_view three = R"("model": "file", "path": "three.csv")";
  CHECK(seed.get(three, "d10") == within(5e-3, 40));
  CHECK(seed.get(three, "d90") == within(5e-3, 130));
  CHECK(contains(seed.solve(three).err, "coarse"));
}

TEST_CASE("A/C and C/S may be set as per cents") {
  const auto result = testing::runGibbsflow({"solve", testing::sourcePath("tests/data/tables/tank.json").string(),
                                             "--set", "feed.liquor.a_c=68 %", "--set", "feed.liquor.c_s=88%", "--get",
                                             "slurry.a_c", "--get", "slurry.c_s"});
  CHECK(result.out == "slurry.a_c\t0.68\t\nslurry.c_s\t0.88\t\n");
}

TEST_CASE("one distribution gives one stream, however it is entered") {
  const Seed seed;
  CHECK(seed.get(passing, "solids") == within(1e-12, 100));
  CHECK(seed.get(passing, "passing_45") == within(1e-3, 10));
  CHECK(seed.get(passing, "d50") == within(1e-3, 75));
  for (const std::string_view psd : std::initializer_list<std::string_view>{
           R"("model": "table", "sizes": ["0.15 mm", 106, 75, 45], "passing": [95, 80, 50, 10])",
           R"("model": "table", "sizes": [45, 75, 106, 150], "retained": ["90 %", "50 %", "20 %", "5 %"])",
           R"("model": "table", "sizes": [150, 106, 75, 45, 0], "retained": [5, 15, 30, 40, 10])",
           R"("model": "table", "sizes": [150, 106, 75, 45, 0], "shares": [10, 30, 60, 80, 20])",
           R"("model": "table", "sizes": [150, 106, 75, 45], "shares": [5, 15, 30, 40], "pan": 10)",
           R"("model": "table", "sizes": [45, 75, 106, 150], "shares": [0.1, 0.4, 0.3, 0.15, 0.05])", file}) {
    CAPTURE(psd);
    for (const char* key : {"number", "d10", "d90"}) CHECK(seed.get(psd, key) == within(1e-9, seed.get(passing, key)));
  }
}

TEST_CASE("a table may give classes between edges, or the grid's own bins") {
  const Seed seed;
  CHECK(seed.get(R"("model": "table", "sizes": [32, 64, 128], "shares": [1, 3])", "passing_64") == within(1e-9, 25));
  CHECK(seed.get(R"("model": "table", "shares": [0, 0.2, 0.2, 0.6])", "passing_2") == within(1e-9, 40));
}

TEST_CASE("the spreading of the pan is told, and can be ended at a size") {
  const Seed seed;
  CHECK(contains(seed.solve(passing).err, "the pan (10 % of the mass, under 45 µm) was spread"));
  CHECK(seed.get(std::string(passing) + R"(, "pan_min": 32)", "passing_32") < 1e-9);
}

TEST_CASE("a faulty table or file is refused with its rule") {
  const Seed seed;
  for (const auto& [psd, rule] : std::initializer_list<std::pair<const char*, const char*>>{
           {R"("model": "table", "sizes": [45, 75, 106], "passing": [0.1, 0.6, 0.5])", "cannot fall from 75 to 106"},
           {R"("model": "table", "sizes": [45, 106, 75], "passing": [0.1, 0.5, 0.6])", "rise or fall throughout"},
           {R"("model": "table", "sizes": [45, 75, 106], "passing": [10, 50])", "takes one value"},
           {R"("model": "table", "sizes": [45, 75, 106], "passing": [10, 50, 120])", "more than all"},
           {R"("model": "table", "sizes": [45, 75, 106], "passing": ["10 %", 50, 100])", "write % on all"},
           {R"("model": "table", "sizes": [45, 75, 106], "shares": [1])", "3 sizes take"},
           {R"("model": "table", "sizes": [45, 75], "shares": [0, 0])", "all zero"},
           {R"("model": "file", "path": "none.csv")", "no such file"},
           {R"("model": "file", "path": "tamisé 1.csv", "sample": "C")", "the file has \"A\", \"B\""}}) {
    const auto result = seed.solve(psd);
    INFO(result.err);
    CHECK(result.status == 2);
    CHECK(contains(result.err, rule));
  }
}

TEST_CASE("a project that is saved in another folder still finds its size analysis") {
  const Seed seed;
  const std::filesystem::path elsewhere = seed.folder.path() / "other" / "copy.json";
  std::filesystem::create_directory(elsewhere.parent_path());
  Project::load(seed.project(file)).save(elsewhere);
  CHECK(Project::load(elsewhere).find("F.solids.psd.path")->text() == "../tamisé 1.csv");
  CHECK(testing::runGibbsflow({"check", elsewhere}).status == 0);
}

TEST_CASE("a stream is reported on the project's own sieves, or on standard ones") {
  const Seed seed;
  const Value result = parseJson(seed.solve(passing, {"--json", "--sieves", "lab"}).out);
  const std::vector<Value>& lines = result.find("sieves")->find("seed")->items();
  REQUIRE(lines.size() == 3);
  CHECK(lines[1].find("aperture")->number() == 45);
  CHECK(lines[1].find("retained")->number() == within(1e-3, 40));
  CHECK(contains(seed.solve(passing, {"--sieves", "Tyler", "--stream", "seed"}).out, "106    150"));
  CHECK(contains(seed.solve(passing, {"--sieves", "astm", "--stream", "sead"}).err, "did you mean \"seed\""));
  CHECK(contains(seed.solve(passing, {"--sieves", "45,45"}).err, "twice"));
}

}  // namespace
}  // namespace gibbsflow
