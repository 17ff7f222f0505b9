#include <random>

#include "core/model/project/json.hpp"
#include "tests/support/solving.hpp"
#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

constexpr std::string_view commented = R"(// The east plant
{
  "format": 1, /* fixed */
  "variables": {"load": "=2 * [tank 1].volume + [tank 1.ssa]", "rpm": 1.50e1},
  "units": {
    // As surveyed in March
    "tank 1": {"type": "precipitator", "volume": "2.5 ML"}, // the old one
    "spare":  { "type": "mixer" } // idle
  },
  "streams": {"s": {"from": "tank 1.outlet", "to": "spare"}},
  "controllers": {"c": {"adjust": "tank 1.volume", "range": [1, 2], "target": "s.d50", "value": 1}}
}
)";

std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
  return std::string(text).replace(text.find(from), from.size(), to);
}

void editAtRandom(Value& value, std::mt19937& random) {
  std::vector<Member>& members = value.members();
  const std::size_t pick = members.empty() ? 0 : random() % members.size();
  const auto action = random() % 8;
  if (action == 0 || members.empty()) {
    value["new \"key\"\n" + std::to_string(random())] =
        parseJson(random() % 2 == 0 ? "[1, {\"a\": null}]" : "{\"b\": \"//\"}");
  } else if (action == 1) {
    value.erase(std::string(members[pick].key));
  } else if (action == 2) {
    members[pick].key += std::to_string(random());
  } else if (action == 3) {
    std::swap(members.front(), members[pick]);
  } else if (members[pick].value.isObject()) {
    editAtRandom(members[pick].value, random);
  } else {
    members[pick].value = 1.0 / static_cast<double>(random());
  }
}

}  // namespace

TEST_CASE("saving changes only what was edited") {
  Project project = Project::parse(commented);
  CHECK(project.text() == commented);
  project.set("tank 1.volume", "3 ML");
  CHECK(project.text() == replaced(commented, "2.5 ML", "3 ML"));
  project.set("tank 1.volume", "2.5 ML");
  project.set("tank 1.growth.factor", 2);
  CHECK(project.text() == replaced(commented, "\"2.5 ML\"", R"("2.5 ML", "growth": {"factor": 2})"));
  project.erase("tank 1.growth");
  project.root()["units"]["M"] = Value::object({{"type", "mixer"}});
  CHECK(project.text() == replaced(commented, "} // idle", "}, // idle\n    \"M\": {\"type\": \"mixer\"}"));
}

TEST_CASE("any run of edits saves as text that reads back the same") {
  std::mt19937 random(3);
  for (int trial = 0; trial < 400; ++trial) {
    Project project = trial % 4 == 0 ? example("bayer_circuit") : Project::parse(commented);
    for (int edit = 0; edit <= trial % 12; ++edit) editAtRandom(project.root(), random);
    const std::string text = project.text();
    CAPTURE(text);
    REQUIRE((parseJson(text) == project.root()));
  }
}

TEST_CASE("a rename reaches streams, formulas and controllers, and keeps the comments") {
  Project project = Project::parse(commented);
  project.rename("tank 1", "T1");
  CHECK(project.find("load")->text() == "=2 * T1.volume + T1.ssa");
  CHECK(project.find("s.from")->text() == "T1.outlet");
  CHECK(project.find("c.adjust")->text() == "T1.volume");
  CHECK(contains(
      project.text(),
      "// As surveyed in March\n    \"T1\": {\"type\": \"precipitator\", \"volume\": \"2.5 ML\"}, // the old one"));
  CHECK_THROWS_AS(project.rename("T1", "rpm"), InputError);
  CHECK_THROWS_AS(project.rename("T1", "a.b"), InputError);
}

TEST_CASE("a project of format 1 opens whole, and a later format asks for an upgrade") {
  const Project project = Project::load(sourcePath("tests/data/format1_bayer_circuit.json"));
  CHECK(value(solved(project), "product.d50") == within(0.005, 93.174));
  CHECK_THROWS_WITH(Project::parse(R"({"format": 2})"), doctest::Contains("upgrade"));
}

TEST_CASE("saving under another folder keeps the files that a project names") {
  const TemporaryFolder folder;
  std::filesystem::create_directories(folder.path() / "a");
  std::filesystem::create_directories(folder.path() / "b");
  const auto path =
      folder.write("a/plant.json", R"({"units": {"f": {"solids": {"psd": {"model": "file", "path": "seed.csv"}}}}})");
  folder.write("a/seed.csv", "");
  Project project = Project::load(path);
  project.save(folder.path() / "a/copy.json");
  CHECK(project.find("f.solids.psd.path")->text() == "seed.csv");
  project.save(folder.path() / "b/plant.json");
  CHECK(Project::load(folder.path() / "b/plant.json").find("f.solids.psd.path")->text() == "../a/seed.csv");
}
