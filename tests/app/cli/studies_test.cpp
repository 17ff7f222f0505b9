#include "tests/support/studies.hpp"
#include "core/base/text/files.hpp"
#include "core/import/table.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

namespace {

struct Plant {
  TemporaryFolder folder;
  std::string path = folder.write("plant.json", formulaProject(R"("a": 1, "=b": 2, "y": "=a * [=b]")")).string();

  std::string file(std::string_view name) const { return (folder.path() / name).string(); }
  CommandResult run(const std::string& command, std::vector<std::string> rest) const {
    rest.insert(rest.begin(), {command, path});
    return runGibbsflow(rest);
  }
};

double secondField(const std::string& line) {
  return std::stod(line.substr(line.find('\t')));
}

}  // namespace

TEST_CASE("sweep prints CSV: the varied tags, the results, then the status") {
  const CommandResult result = Plant().run("sweep", {"--vary", "a=-1:1:2", "--vary", "=b=1:100:3:log", "--get", "y",
                                                     "--get", "side.d50", "side.mass", "--set", "tee.split.side=10%"});
  CHECK(result.status == 0);
  CHECK(result.out ==
        "a,'=b,y,side.d50,side.mass,status\n-1,1,-1,undefined,10,solved\n-1,10,-10,undefined,10,solved\n"
        "-1,100,-100,undefined,10,solved\n1,1,1,undefined,10,solved\n1,10,10,undefined,10,solved\n"
        "1,100,100,undefined,10,solved\n");
}

TEST_CASE("sweep succeeds with failed rows, unless all fail") {
  const Plant plant;
  const CommandResult some = plant.run("sweep", {"--vary", "tee.split.side=0.5:1.5:2", "--get", "side.mass"});
  CHECK(some.status == 0);
  CHECK(contains(some.out, "\n0.5,50,solved\n1.5,,"));
  CHECK(plant.run("sweep", {"--vary", "tee.split.side=2:3:2", "--get", "side.mass"}).status == 1);
}

TEST_CASE("wrong flags are refused before anything is solved or written") {
  const Plant plant;
  const std::vector<std::string> wrong[]{{"--vary", "a=1:2"},
                                         {"--vary", "a=1:2:3:lin"},
                                         {"--vary", "a=1::3"},
                                         {"--vary", "a"},
                                         {"--vary", "a=x:2:3"},
                                         {"--vary", "a=1:2:0"},
                                         {"--vary", "a=1:2:3", "--get", "nothing.d50"},
                                         {"--vary", "a=1:2:3", "--jobs", "0"},
                                         {"--vary", "a=1:2:3", "--shard", "0/2"},
                                         {"--vary", "a=1:2:3", "--shard", "3/2"},
                                         {"--vary", "a=1:2:3", "--report", plant.file("report.pdf")},
                                         {"--vary", "a=1:2:3", "--report", plant.file("no/report.csv")},
                                         {"--cases", plant.file("missing.csv")}};
  for (std::vector<std::string> flags : wrong) {
    flags.insert(flags.end(), {"--get", "y", "--store", plant.file("runs.sqlite")});
    const CommandResult result = plant.run("sweep", flags);
    INFO(flags[1], " ", result.err);
    CHECK(result.status == 2);
    CHECK(result.out.empty());
    CHECK_FALSE(std::filesystem::exists(plant.file("runs.sqlite")));
  }
}

TEST_CASE("tune prints the adjusted tag before the rest, and saves it in the user's unit") {
  const Plant plant;
  const CommandResult result =
      plant.run("tune", {"--adjust", "water.liquor.flow=10:1000", "--target", "side.mass=1200 t/d", "--get",
                         "main.mass", "--save", plant.file("tuned.json")});
  CHECK(result.status == 0);
  CHECK(result.out.starts_with("water.liquor.flow\t"));
  CHECK(secondField(result.out) == within(1e-8, 200));
  const std::string second = result.out.substr(result.out.find('\n') + 1);
  CHECK(second.starts_with("main.mass\t"));
  CHECK(second.ends_with("\tt/h\n"));
  CHECK(Project::load(plant.file("tuned.json")).find("water.liquor.flow")->text().ends_with(" t/h"));
  CHECK(runGibbsflow({"solve", plant.file("tuned.json"), "--get", "main.mass"}).out == second);
}

TEST_CASE("a target out of reach exits 1 with the range, and saves nothing") {
  const Plant plant;
  const CommandResult result =
      plant.run("tune", {"--adjust", "a=1:3", "--target", "y=10", "--save", plant.file("tuned.json")});
  CHECK(result.status == 1);
  CHECK(result.out.empty());
  CHECK(contains(result.err, "from 2 (at a = 1) to 6 (at a = 3)"));
  CHECK_FALSE(std::filesystem::exists(plant.file("tuned.json")));
}

TEST_CASE("optimise takes limits in either direction, and says which bind") {
  const Plant plant;
  const CommandResult most = plant.run("optimise", {"--adjust", "a=0:9", "--maximise", "a", "--subject-to", "y <= 5"});
  CHECK(secondField(most.out) == within(1e-6, 2.5));
  CHECK(contains(most.out, "What binds: y <= 5"));
  CHECK(secondField(plant.run("optimise", {"--adjust", "a=0:9", "--minimize", "a", "--subject-to", "y>=3"}).out) ==
        within(1e-6, 1.5));
  CHECK(plant.run("optimise", {"--adjust", "a=0:9", "--maximise", "a", "--subject-to", "y>=30"}).status == 1);
  CHECK(plant.run("optimise", {"--adjust", "a=0:9", "--maximise", "a", "--subject-to", "y=3"}).status == 2);
}

TEST_CASE("fit reads what sweep prints, and its study can be saved, moved and run by name") {
  const Plant plant;
  plant.folder.write("surveys.csv", plant.run("sweep", {"--set", "a=3.5", "--vary", "=b=1:4:4", "--get", "y"}).out);
  std::filesystem::create_directory(plant.file("moved"));
  const CommandResult fitted =
      plant.run("fit", {"--adjust", "a=0:9", "--data", plant.file("surveys.csv"), "--sd", "y=0.1", "--save-study",
                        "March", "--save", plant.file("moved/fitted.json")});
  CHECK(secondField(fitted.out) == within(1e-8, 3.5));
  CHECK(contains(fitted.out, "95 % interval"));
  CHECK(contains(plant.run("study", {}).out, "March  fit"));
  CHECK(plant.run("study", {"March"}).out == fitted.out);
  CHECK(secondField(runGibbsflow({"study", plant.file("moved/fitted.json"), "March"}).out) == within(1e-8, 3.5));

  CHECK(plant.run("study", {"March", "--report", plant.file("surveys.csv")}).status == 2);
  std::filesystem::remove(plant.file("surveys.csv"));
  CHECK(plant.run("check", {}).status == 2);
  CHECK(plant.run("solve", {}).status == 0);
}

TEST_CASE("sensitivity prints a ranked table") {
  const CommandResult result = Plant().run("sensitivity", {"--of", "y", "--parameter", "=b", "--parameter", "a=0:3"});
  CHECK(result.out.starts_with("y is 2, and a moves it most."));
}

TEST_CASE("runs merges shards, and shows, exports, compares and reopens them") {
  const Plant plant;
  const std::vector<std::string> sweep{"--vary", "a=1:5:5", "--get", "y"};
  const auto sweepWith = [&](std::vector<std::string> more) {
    more.insert(more.begin(), sweep.begin(), sweep.end());
    return plant.run("sweep", more);
  };
  for (const std::string part : {"1", "2"}) sweepWith({"--shard", part + "/2", "--store", plant.file(part)});
  const std::string all = plant.file("all.sqlite");
  CHECK(contains(runGibbsflow({"runs", "merge", all, plant.file("1"), plant.file("2")}).out, "done    5 of 5"));
  CHECK(runGibbsflow({"runs", "show", all, "1"}).out == sweepWith({}).out);
  CHECK(contains(sweepWith({"--store", all}).err, "5 of its cases are already there"));

  CHECK(runGibbsflow({"runs", "export", all, "1", "--report", plant.file("run.xlsx")}).status == 0);
  CHECK(readTables(plant.file("run.xlsx")).at(1).cell(5, 1).number == 10);
  CHECK(runGibbsflow({"runs", "reopen", all, "1", "--case", "4", "--save", plant.file("case.json")}).status == 0);
  CHECK(runGibbsflow({"solve", plant.file("case.json"), "--get", "y"}).out.starts_with("y\t8"));

  sweepWith({"--store", all, "--set", "=b=3"});
  CHECK(contains(runGibbsflow({"runs", "compare", all, "1", "2"}).out, "=b        2      3       1\n"));
  CHECK(runGibbsflow({"runs", "show", all, "7"}).status == 2);
  CHECK(runGibbsflow({"runs", "compare", all, "1"}).status == 2);
}

TEST_CASE("solve writes a report, and none without a steady state") {
  const Plant plant;
  CHECK(plant.run("solve", {"--report", plant.file("plant.csv")}).status == 0);
  const std::string text = readFile(plant.file("plant.csv"), 100'000);
  CHECK(contains(text, "Stream,From,To,mass (t/h),"));
  CHECK(contains(text, "\nside,tee,,25,"));
  CHECK(contains(text, "\n'=b,2,"));
  CHECK(plant.run("solve", {"--set", "tee.split.side==in.mass", "--report", plant.file("none.csv")}).status != 0);
  CHECK_FALSE(std::filesystem::exists(plant.file("none.csv")));
}
