#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/model/project/project.hpp"
#include "tests/support/host.hpp"

namespace gibbsflow::testing {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

constexpr std::string_view sieves = "Size (um),Passing (%)\n10,0\n20,2.5\n45,20.5\n75,60\n106,90\n150,100\n";

/// A made-up plant that reads a file of every kind.
struct Office {
  Office() {
    fs::create_directory(folder.path() / "lab");
    for (const char* name : {"seed.csv", "lab/winter.csv", "lab/spare.csv", "lab/survey.csv", "lab/case.csv"}) {
      folder.write(name, sieves);
    }
    folder.write("surveys.csv", "tank.volume,product.psd\n2000.5,lab/survey.csv\n");
    folder.write("cases.csv", "feed.solids.psd.path\nlab/case.csv\n");
    folder.write("saved.csv", "tank.volume\n1500.5\n");
  }

  std::string at(std::string_view name) const { return folder.path() / name; }

  std::map<fs::path, std::string> everything() const {
    std::map<fs::path, std::string> files;
    for (const fs::path& file : fs::recursive_directory_iterator(folder.path())) {
      if (fs::is_regular_file(file)) files[file] = bytesOf(file);
    }
    return files;
  }

  void checkRefused(Words words, const Words& more, std::string_view reason) const {
    words.insert(words.end(), more.begin(), more.end());
    const auto before = everything();
    const CommandResult result = runGibbsflow(words);
    INFO(words.front(), " ", words.back(), ": ", result.err);
    CHECK(result.status == 2);
    CHECK(contains(result.err, reason));
    CHECK((everything() == before));
  }

  TemporaryFolder folder;
  std::string project = folder.write("plant.json", R"json({"format": 1, "size_grid": {"refine": 2},
    "variables": {"path": "20 %", "hot": "=70.5 + 1.25 * 2"},
    "presets": {"spare": {"type": "feed", "solids": {"flow": 1, "psd": {"model": "file", "path": "lab\\spare.csv"}}}},
    "units": {
      "feed": {"type": "feed", "temperature": "=hot", "liquor": {"flow": "400.5 m3/h", "caustic": 240, "a_c": 0.69, "c_s": 0.9},
               "solids": {"flow": 60.25, "psd": {"model": "file", "path": "seed.csv"}}},
      "tank": {"type": "precipitator", "volume": 2500.5, "growth": {}},
      "cut": {"type": "splitter", "split": {"path": "rest", "data": "10 %"}}},
    "streams": {"slurry": {"from": "feed", "to": "tank"}, "product": {"from": "tank", "to": "cut"}},
    "scenarios": {"winter": {"feed.solids.psd.path": "lab/winter.csv", "path": "30 %", "cut.split.path": "rest"}},
    "studies": {"saved": {"type": "sweep", "data": "saved.csv", "get": ["product.d50"]}}})json");
  Words sweep{"sweep", project, "--vary", "tank.volume=1000.5:2000.5:3", "--get", "product.d50"};
  Words tune{"tune", project, "--adjust", "tank.volume=100:9000", "--target", "tank.residence_time=4.5"};
};

TEST_CASE_FIXTURE(Office, "no command writes over a file that it reads, however that is spelt") {
  fs::create_symlink("seed.csv", at("link.csv"));
  fs::create_hard_link(at("seed.csv"), at("hard.csv"));
  fs::create_directory_symlink("lab", at("linked"));
  fs::create_symlink("plant.json", at("plant.csv"));
  for (const std::string& name :
       {at("seed.csv"), at("link.csv"), at("hard.csv"), at("linked/../seed.csv"), fs::relative(at("seed.csv")).string(),
        at("linked/winter.csv"), at("lab/spare.csv"), at("saved.csv"), at("plant.csv")}) {
    checkRefused({"solve", project}, {"--report", name}, "reads this file");
    checkRefused({"simulate", project, "--for", "1", "--get", "product.d50"}, {"--report", name}, "reads this file");
    checkRefused(sweep, {"--report", name}, "reads this file");
    checkRefused(sweep, {"--store", name}, "reads this file");
  }
  checkRefused(tune, {"--save", at("seed.csv")}, "the project's \"seed.csv\"");
  checkRefused({"solve", project, "--set", "feed.solids.psd.path=lab/case.csv"}, {"--report", at("lab/case.csv")},
               "reads this file");
  for (const char* name : {"surveys.csv", "lab/survey.csv"}) {
    checkRefused({"fit", project, "--adjust", "tank.growth.factor=0.1:3", "--data", at("surveys.csv")},
                 {"--report", at(name)}, "the study's data");
  }
  for (const char* name : {"cases.csv", "lab/case.csv"}) {
    checkRefused({"sweep", project, "--cases", at("cases.csv"), "--get", "product.d50"}, {"--report", at(name)},
                 "the study's data");
  }
}

TEST_CASE_FIXTURE(Office, "a schedule and a vessel file are not written over") {
  const std::string schedule = folder.write("schedule.csv", "time,tank.volume\n1,2000\n");
  checkRefused({"simulate", project, "--for", "2", "--get", "product.d50", "--schedule", schedule},
               {"--report", schedule}, "the schedule");
  const std::string change = folder.write("change.csv", "time,feed.solids.psd.path,product.d50\n1,lab/case.csv,70\n");
  checkRefused({"simulate", project, "--for", "2", "--get", "product.d50", "--schedule", change},
               {"--report", at("lab/case.csv")}, "reads this file");
  for (const char* option : {"--data", "--course"}) {
    checkRefused({"fit", project, "--adjust", "tank.growth.factor=0.1:3", option, change},
                 {"--report", at("lab/case.csv")}, "reads this file");
  }
  const std::string shape = folder.write("shape.json", bytesOf(sourcePath("resources/vessels/draught_tube.json")));
  for (const char* option : {"--save", "--fields", "--checkpoint"}) {
    checkRefused({"vessel", shape, "--speed", "15", "--cells", "40"}, {option, shape}, "the vessel file");
  }
}

TEST_CASE_FIXTURE(Office, "two outputs may not be one file, even one that is not there yet") {
  fs::create_symlink("new.csv", at("ahead.csv"));
  checkRefused(tune, {"--save", at("new.csv"), "--report", at("lab/../new.csv")}, "the same file");
  checkRefused(tune, {"--store", at("ahead.csv"), "--report", at("new.csv")}, "the same file");
  checkRefused(tune, {"--store", at("runs.db"), "--save", at("runs.db-wal")}, "the same file");
}

TEST_CASE_FIXTURE(Office, "a store and the files of its runs are not written over") {
  const std::string store = at("runs.csv");
  sweep.insert(sweep.end(), {"--store", store});
  REQUIRE(runGibbsflow(sweep).status == 0);
  checkRefused({"runs", "reopen", store, "1"}, {"--save", store}, "run store");
  checkRefused({"runs", "reopen", store, "1"}, {"--save", store + "-journal"}, "run store");
  checkRefused({"runs", "reopen", store, "1"}, {"--save", at("seed.csv")}, "reads this file");
  checkRefused({"runs", "export", store, "1"}, {"--report", store}, "run store");
  checkRefused({"runs", "compare", store, "1", "1"}, {"--report", at("seed.csv")}, "reads this file");
  checkRefused(tune, {"--save", store}, "run store");
}

TEST_CASE_FIXTURE(Office, "a project and an earlier report may be replaced") {
  tune.insert(tune.end(), {"--save", project, "--report", at("report.csv"), "--save-study", "again"});
  for (int time = 0; time < 2; ++time) CHECK(runGibbsflow(tune).status == 0);
  CHECK(Project::load(project).find("tank.volume")->number() < 2500);
}

TEST_CASE_FIXTURE(Office, "a project saved elsewhere names the same files, and nothing else in it changes") {
  fs::remove(at("saved.csv"));
  Project moved = Project::load(project);
  moved.save(at("lab/plant.json"));
  std::string expected = bytesOf(project);
  for (const auto& [before, after] : std::map<std::string, std::string>{{"\"seed.csv", "\"../seed.csv"},
                                                                        {"lab\\\\spare", "spare"},
                                                                        {"lab/winter", "winter"},
                                                                        {"saved.csv", "../saved.csv"}}) {
    expected.replace(expected.find(before), before.size(), after);
  }
  CHECK(bytesOf(at("lab/plant.json")) == expected);
}

TEST_CASE_FIXTURE(Office, "every command reads and writes the same under a decimal-comma locale") {
  const auto everyOutput = [&](const std::string& place) {
    fs::create_directory(at(place));
    const auto in = [&](const char* name) { return at(place + "/" + name); };
    const auto with = [](Words words, const Words& more) {
      words.insert(words.end(), more.begin(), more.end());
      return words;
    };
    std::map<std::string, std::string> outputs;
    for (const Words& words :
         {Words{"solve", project, "--report", in("solve.xlsx")},
          Words{"solve", project, "--set", "tank.volume=2.25 ML", "--json", "--report", in("solve.csv")},
          Words{"solve", project, "--sieves", "45.5,75.5", "--get", "product.passing_45"},
          with(sweep, {"--jobs", "1", "--store", in("runs.sqlite"), "--report", in("sweep.xlsx")}),
          with(tune, {"--jobs", "1", "--save", in("tuned.json"), "--report", in("tune.xlsx")}),
          Words{"study", project, "saved", "--report", in("study.csv")}, Words{"runs", "show", in("runs.sqlite"), "1"},
          Words{"runs", "reopen", in("runs.sqlite"), "1", "--case", "2", "--save", in("case.json")},
          Words{"compare", project, "--get", "product.d50"},
          Words{"simulate", project, "--for", "0.5", "--every", "0.25", "--at", "0.125:tank.volume=2400.5", "--get",
                "product.d50", "--report", in("course.xlsx")},
          Words{"vessel", "--volume", "0.5", "--speed", "9.5", "--cells", "18", "--spin-up", "0.5", "--revolutions",
                "1", "--get", "power_number", "--save", in("flow.json"), "--fields", in("fields.vti")},
          Words{"psd", at("seed.csv")}, Words{"reference"}, Words{"reference", "--schema"}}) {
      const CommandResult result = runGibbsflow(words);
      REQUIRE_MESSAGE(result.status == 0, result.err);
      outputs[fmt::format("{} {}", outputs.size(), words.front())] = result.out;
    }
    for (const fs::path& file : fs::directory_iterator(at(place))) {
      if (file.extension() == ".sqlite") continue;
      outputs[file.filename()] = file.extension() == ".xlsx" ? unpackedText(file) : bytesOf(file);
    }
    return outputs;
  };
  const auto plain = everyOutput("c");
  const GermanLocale german;
  // Times differ from run to run, and so do the widths of their columns. Decimal marks are kept.
  const auto shapeOf = [](const std::string& text) {
    std::string shape;
    std::ranges::copy_if(text, std::back_inserter(shape), [](char c) { return c == ',' || c == '<' || c == '\n'; });
    return shape;
  };
  for (const auto& [name, text] : everyOutput("de")) {
    const std::string what = name;
    INFO(what);
    const bool timed = name.ends_with("solve") || name.ends_with(".xlsx") || name.ends_with(".csv");
    CHECK((timed ? shapeOf(text) == shapeOf(plain.at(name)) : text == plain.at(name)));
  }
}

}  // namespace
}  // namespace gibbsflow::testing
