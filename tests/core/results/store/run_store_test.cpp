#include "core/results/store/run_store.hpp"

#include <SQLiteCpp/Database.h>
#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmath>
#include <csignal>

#include "core/base/text/files.hpp"
#include "core/results/reports/run_report.hpp"
#include "core/results/store/run_files.hpp"
#include "tests/support/studies.hpp"
#include "units/registry.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;
using Access = RunStore::Access;

namespace {

Study sweepOf(int cases, std::string_view formula = "a^2") {
  return studyOf(Project::parse(formulaProject(fmt::format(R"("a": 1, "y": "={}")", formula))),
                 fmt::format(R"({{"type": "sweep", "get": ["y", "side.d50"],
                                 "vary": [{{"tag": "a", "from": 1, "to": {0}, "count": {0}}}]}})",
                             cases));
}

/// Returns how many cases had to be solved.
std::size_t runInto(const std::filesystem::path& path, const Study& study, StudyOptions options = {}) {
  RunStore store(path, Access::create);
  const RunId id = store.begin(study);
  store.attach(id, options);
  std::size_t solved = 0;
  options.keep = [&, keep = options.keep](const Case& each) {
    keep(each);
    ++solved;
  };
  store.finish(id, runStudy(study, standardUnits(), options));
  return solved;
}

pid_t inAnotherProcess(const std::function<void()>& work) {
  const pid_t child = ::fork();
  if (child != 0) return child;
  try {
    work();
  } catch (...) {
    ::_exit(1);
  }
  ::_exit(0);
}

int waitFor(pid_t child) {
  int status = -1;
  ::waitpid(child, &status, 0);
  return status;
}

void runUntilKilled(const std::filesystem::path& path, const Study& study, std::size_t lastCase) {
  const auto die = [lastCase](const Case& each) {
    if (each.number == lastCase) ::raise(SIGKILL);
  };
  REQUIRE(WIFSIGNALED(waitFor(inAnotherProcess([&] { runInto(path, study, {.jobs = 1, .deliver = die}); }))));
}

void checkSquares(const RunStore& store, RunId id, std::size_t count) {
  std::size_t seen = 0;
  store.forEachCase(id, [&](const Case& each) {
    const auto a = static_cast<double>(++seen);
    CHECK((each.number == seen && each.inputs == Row{a} && each.outputs == Row{a * a, {}}));
  });
  CHECK(seen == count);
  CHECK(store.run(id).status == StudyStatus::done);
}

}  // namespace

TEST_CASE("a sweep that is killed keeps its cases, and resumed equals one that ran through") {
  const TemporaryFolder folder;
  const auto path = folder.path() / "runs.sqlite";
  const Study study = studyOf(sampleProject(), R"({"type": "sweep", "get": ["product.d50"],
    "vary": [{"tag": "agglomerator.agglomeration.factor", "from": 0.5, "to": 1.5, "count": 8}]})");
  runUntilKilled(path, study, 4);
  CHECK(RunStore(path, Access::read).run(1).finishedCases == 4);
  CHECK(RunStore(path, Access::read).run(1).status == StudyStatus::unfinished);

  CHECK(runInto(path, study) == 4);
  const RunStore store(path, Access::read);
  CHECK(store.list().size() == 1);
  for (const Case& straight : casesOf(study)) {
    CHECK(store.findCase(1, straight.number).value().outputs[0].number() == within(1e-8, straight.outputs[0].number()));
  }
  CHECK(runInto(path, study) == 0);
}

TEST_CASE("a search that is killed resumes too") {
  const TemporaryFolder folder;
  const Study study = studyOf(sampleProject("single_tank.json"), R"({"type": "tune",
    "adjust": [{"tag": "tank.agglomeration.factor", "low": 0, "high": 5}], "targets": [{"tag": "product.d50", "value": 40}]})");
  runUntilKilled(folder.path() / "runs.sqlite", study, 4);
  const std::size_t solved = runInto(folder.path() / "runs.sqlite", study);
  const RunStore store(folder.path() / "runs.sqlite", Access::read);
  CHECK(store.run(1).finishedCases == solved + 4);
  const Project tuned = reopen(store, 1, {}, standardUnits(), folder.path());
  CHECK(tuned.find("tank.agglomeration.factor")->number() ==
        within(1e-6, runStudy(study, standardUnits()).settings.at(0).value));
}

TEST_CASE("processes write to one new store at once") {
  const TemporaryFolder folder;
  const auto path = folder.path() / "runs.sqlite";
  std::vector<pid_t> children;
  for (const std::size_t part : {1, 2, 3}) {
    children.push_back(inAnotherProcess([&] { runInto(path, sweepOf(300), {.shard = {part, 3}}); }));
  }
  children.push_back(inAnotherProcess([&] { runInto(path, sweepOf(200)); }));
  for (const pid_t child : children) CHECK(waitFor(child) == 0);
  const RunStore store(path, Access::read);
  REQUIRE(store.list().size() == 2);
  for (const RunSummary& run : store.list()) checkSquares(store, run.id, run.plannedCases);
}

TEST_CASE("shards in their own stores merge into one run, once") {
  const TemporaryFolder folder;
  RunStore all(folder.path() / "all.sqlite", Access::create);
  for (const std::size_t part : {2, 1}) {
    const auto path = folder.path() / std::to_string(part);
    runInto(path, sweepOf(10), {.shard = {part, 2}});
    CHECK(RunStore(path, Access::read).run(1).status == StudyStatus::unfinished);
    CHECK(all.merge(RunStore(path, Access::read)) == 5);
    CHECK(all.merge(RunStore(path, Access::read)) == 0);
  }
  CHECK(all.list().size() == 1);
  checkSquares(all, 1, 10);
}

TEST_CASE("a changed project is another run, and comparing shows the change") {
  const TemporaryFolder folder;
  const auto path = folder.path() / "runs.sqlite";
  runInto(path, sweepOf(4));
  CHECK(runInto(path, sweepOf(3, "a^3")) == 3);
  const RunStore store(path, Access::read);
  const Report report = compareRuns(store, 1, 2);
  CHECK(cellAt(report.tables.at(0), "y", "Run 2").text() == "=a^3");
  REQUIRE(report.tables.at(1).rows.size() == 3);
  CHECK(report.tables[1].rows[2] == Row{3, 9, 27, 18, {}, {}, {}});
}

TEST_CASE("a run keeps the size analysis that its project named") {
  const TemporaryFolder folder;
  const auto path = folder.path() / "runs.sqlite";
  const std::string fine = "Size (um),Passing (%)\n10,0\n20,10\n30,50\n45,90\n75,100\n";
  folder.write("seed.csv", fine);
  Project project = Project::parse(sampleProject("single_tank.json").text(), folder.path() / "tank.json");
  project.set("feed.solids.psd", Value::object({{"model", "file"}, {"path", "seed.csv"}}));
  const char* sweep =
      R"({"type": "sweep", "get": ["slurry.d50"], "vary": [{"tag": "tank.volume", "from": 900, "to": 900, "count": 1}]})";
  runInto(path, studyOf(project, sweep));
  folder.write("seed.csv", "Size (um),Passing (%)\n10,0\n20,5\n30,20\n45,50\n75,100\n");
  CHECK(runInto(path, studyOf(project, sweep)) == 1);

  const Project first = reopen(RunStore(path, Access::read), 1, 1, standardUnits(), folder.path() / "spare");
  CHECK(first.find("tank.volume")->text() == "900 m3");
  CHECK(readFile(first.find("feed.solids.psd.path")->text(), 1000) == fine);
}

TEST_CASE("a store of format 1 still opens") {
  const TemporaryFolder folder;
  const auto path = folder.path() / "old.sqlite";
  SQLite::Database(path.string(), SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE)
      .exec(readFile(sourcePath("tests/core/results/store/format_1.sql"), 100'000));
  {
    RunStore store(path, Access::write);
    REQUIRE(store.list().size() == 2);
    CHECK(store.findCase(1, 2).value().outputs.at(0).number() == within(1e-12, 50));
    CHECK_FALSE(store.findCase(1, 3).value().solved());
    CHECK(cellAt(runReport(store, 2).tables.at(0), "tee.split.side", "Value").number() == within(1e-6, 0.4));
    CHECK(reopen(store, 2, {}, standardUnits(), folder.path()).find("tee.split.side")->number() == within(1e-6, 0.4));
  }
  runInto(path, sweepOf(3));
  checkSquares(RunStore(path, Access::read), 3, 3);
}

TEST_CASE("a store keeps format 1, which release 0.2.0 reads, until it gets a run in time") {
  const TemporaryFolder folder;
  const auto path = folder.path() / "runs.sqlite";
  const auto format = [&] { return SQLite::Database(path.string()).execAndGet("PRAGMA user_version").getInt(); };
  runInto(path, sweepOf(3));
  CHECK(format() == 1);
  runInto(path, studyOf(Project::parse(formulaProject(R"("y": "=2 * time")")),
                        R"({"type": "simulate", "times": [1, "1 d"], "get": ["y"]})"));
  CHECK(format() == 2);
  checkSquares(RunStore(path, Access::read), 1, 3);
  CHECK(RunStore(path, Access::read).findCase(2, 2).value().outputs.at(0).number() == 48);
}

TEST_CASE("a store of format 2 still opens") {
  const TemporaryFolder folder;
  const auto path = folder.path() / "old.sqlite";
  SQLite::Database(path.string(), SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE)
      .exec(readFile(sourcePath("tests/core/results/store/format_2.sql"), 100'000));
  const RunStore store(path, Access::read);
  CHECK(store.run(1).type == StudyType::simulate);
  CHECK(store.findCase(1, 3).value().outputs.at(0).number() == within(1e-4, 31 - std::exp(-0.5)));
  CHECK(tableNamed(runReport(store, 1).tables, "Changes").rows.size() == 1);
  CHECK(savedStudy(reopen(store, 1, {}, standardUnits(), folder.path()), "Run 1").find("for")->number() == 2);
}

TEST_CASE("a file that is no store, or a later one, is refused and left as it is") {
  const TemporaryFolder folder;
  const auto foreign = folder.path() / "foreign.sqlite";
  SQLite::Database(foreign.string(), SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE).exec("CREATE TABLE assays (x)");
  const auto later = folder.path() / "later.sqlite";
  runInto(later, sweepOf(1));
  SQLite::Database(later.string(), SQLite::OPEN_READWRITE).exec("PRAGMA user_version = 3");

  const std::pair<std::filesystem::path, const char*> files[]{
      {folder.write("plant.json", formulaProject("")), "not a run store"},
      {folder.write("x", "x"), "not a run store"},
      {foreign, "not a run store"},
      {later, "upgrade gibbsflow"}};
  for (const auto& [path, reason] : files) {
    const std::string before = readFile(path, 1'000'000);
    CHECK_THROWS_WITH_AS(RunStore(path, Access::create), doctest::Contains(reason), InputError);
    CHECK(readFile(path, 1'000'000) == before);
  }
  CHECK_THROWS_AS(RunStore(folder.path() / "missing.sqlite", Access::read), InputError);
  CHECK_FALSE(std::filesystem::exists(folder.path() / "missing.sqlite"));
}

TEST_CASE("names with quotes stay text in the store") {
  const std::string name = "x'); DROP TABLE runs; --";
  Study study = studyOf(
      Project::parse(formulaProject(fmt::format(R"("{}": 1)", name))),
      fmt::format(
          R"({{"type": "sweep", "get": ["in.mass"], "vary": [{{"tag": "{}", "from": 1, "to": 1, "count": 1}}]}})",
          name));
  study.name = name;
  RunStore store("", Access::create);
  const Run run = store.run(store.begin(study));
  CHECK(run.name == name);
  CHECK(run.inputs.at(0).title == name);
}
