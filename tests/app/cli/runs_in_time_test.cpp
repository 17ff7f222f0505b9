#include <cmath>

#include "core/import/table.hpp"
#include "tests/support/studies.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

/// Water through a stirred tank with a residence time of 2 h.
struct StirredPlant {
  TemporaryFolder folder;
  std::string path = folder
                         .write("plant.json", R"({"format": 1, "size_grid": {"refine": 1},
    "units": {"water": {"type": "feed", "temperature": 30, "liquor": {"flow": 50}}, "tank": {"type": "mixer", "volume": 100}},
    "streams": {"in": {"from": "water", "to": "tank"}, "out": {"from": "tank"}}})")
                         .string();
  std::string schedule = folder.write("steps.csv", "time,water.temperature\n1,31\n").string();
  std::string store = file("runs.sqlite");

  std::string file(std::string_view name) const { return (folder.path() / name).string(); }
  CommandResult simulate(std::vector<std::string> rest) const {
    rest.insert(rest.begin(), {"simulate", path, "--for", "5", "--every", "60 min", "--schedule", schedule, "--get",
                               "out.temperature", "--get", "out.d50"});
    return runGibbsflow(rest);
  }
};

}  // namespace

TEST_CASE("a run in time is kept in the store, and is listed, shown, exported and compared") {
  const StirredPlant plant;
  const CommandResult run = plant.simulate({"--store", plant.store});
  REQUIRE(run.status == 0);
  CHECK(plant.simulate({"--store", plant.store}).out == run.out);
  const std::string list = runGibbsflow({"runs", "list", plant.store}).out;
  CHECK((contains(list, "simulate") && contains(list, "6 of 6") && contains(list, "done")));
  CHECK(runGibbsflow({"runs", "show", plant.store, "1"}).out == run.out);
  CHECK(runGibbsflow({"runs", "show", plant.store, "2"}).status == 2);

  REQUIRE(runGibbsflow({"runs", "export", plant.store, "1", "--report", plant.file("run.xlsx")}).status == 0);
  std::vector<Table> sheets = readTables(plant.file("run.xlsx"));
  keepSheet(sheets, "Trends");
  CHECK(sheets.at(0).rows.back().cells.at(1).number.value() == within(1e-4, 31 - std::exp(-2)));
  CHECK(runGibbsflow({"runs", "export", plant.store, "1", "--report", plant.schedule}).status == 2);

  plant.simulate({"--store", plant.store, "--set", "tank.volume=200"});
  const std::string compared = runGibbsflow({"runs", "compare", plant.store, "1", "2"}).out;
  CHECK((contains(compared, "tank.volume") && contains(compared, "out.temperature, run 2")));
}

TEST_CASE("a run in time is saved in the project, and reopens with the schedule that it had") {
  const StirredPlant plant;
  const CommandResult run =
      plant.simulate({"--at", "3:water.liquor.flow=100", "--save-study", "Step", "--store", plant.store});
  CHECK(runGibbsflow({"study", plant.path, "Step"}).out == run.out);
  CHECK(runGibbsflow({"check", plant.path}).status == 0);

  plant.folder.write("steps.csv", "time,water.temperature\n1,50\n");
  REQUIRE(runGibbsflow({"runs", "reopen", plant.store, "1", "--save", plant.file("then.json")}).status == 0);
  CHECK(runGibbsflow({"study", plant.file("then.json"), "Step"}).out == run.out);
  CHECK(runGibbsflow({"study", plant.path, "Step"}).out != run.out);
  CHECK(runGibbsflow({"runs", "reopen", plant.store, "1", "--case", "2", "--save", plant.file("x.json")}).status == 2);
}

TEST_CASE("a run that cannot go on is stored with its rows and its reason, and a faulty one is not stored") {
  const StirredPlant plant;
  CHECK(plant.simulate({"--store", plant.store, "--at", "2:tank.volume=-1"}).status == 2);
  const CommandResult run = plant.simulate({"--store", plant.store, "--at", "2:water.liquor.flow==50 * (3.5 - time)"});
  CHECK(run.status == 1);
  const CommandResult shown = runGibbsflow({"runs", "show", plant.store, "1"});
  CHECK(shown.out == run.out);
  CHECK(contains(shown.err, "did not reach 5 h"));
}

TEST_CASE("fit takes courses, holds one back, and saves what it found") {
  const StirredPlant plant;
  std::vector<std::string> command{
      "fit",         plant.path, "--adjust", "tank.volume=20:500", "--save", plant.file("fitted.json"),
      "--hold-back", "down",     "--store",  plant.store};
  for (const auto& [name, feed] : {std::pair("up.csv", 31), std::pair("down.csv", 29)}) {
    const std::string table = "time,water.temperature,out.temperature\n0," + std::to_string(feed) + ",\n3,," +
                              std::to_string(feed + (30 - feed) * std::exp(-1)) + "\n";
    command.insert(command.end(), {"--course", plant.folder.write(name, table).string()});
  }
  const CommandResult fit = runGibbsflow(command);
  REQUIRE(fit.status == 0);
  CHECK(contains(fit.out, "The prediction holds"));
  CHECK(Project::load(plant.file("fitted.json")).find("tank.volume")->number() == within(2e-3, 150));
  const CommandResult again = runGibbsflow(command);
  CHECK((again.out == fit.out && contains(again.err, "Resuming")));
  command.insert(command.end(), {"--report", plant.file("up.csv")});
  CHECK(runGibbsflow(command).status == 2);
  CHECK(runGibbsflow({"fit", plant.path, "--adjust", "tank.volume=20:500"}).status == 2);
}
