#include <fmt/core.h>
#include <sqlite3.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <algorithm>
#include <thread>

#include "core/base/text/files.hpp"
#include "core/lattice/archive.hpp"
#include "core/results/store/run_store.hpp"
#include "tests/support/host.hpp"
#include "tests/support/studies.hpp"

namespace gibbsflow::testing {
namespace {

namespace fs = std::filesystem;
using Names = std::set<std::string>;

constexpr Account owner{61001, true};
constexpr Account colleague{61002, true};
constexpr Account visitor{61003, false};

/// A folder that everyone may write in, with a project and room for a store.
struct SharedFolder {
  SharedFolder() { fs::permissions(folder.path(), fs::perms::all); }

  CommandResult sweep(int cases, std::vector<std::string> more = {}) const {
    more.insert(more.begin(),
                {"sweep", project, "--vary", fmt::format("x=0:1:{}", cases), "--get", "y", "--store", store});
    return runGibbsflow(more);
  }
  bool lists(std::string_view text) const { return contains(runGibbsflow({"runs", "list", store}).out, text); }
  /// Bytes 18 and 19 of an SQLite file are 2 in write-ahead mode.
  bool inWriteAheadMode() const { return bytesOf(store).at(18) == 2; }
  bool tidy() const { return namesIn(folder.path()) == Names{"plant.json", store.filename()}; }

  /// As release 0.2.0 closed its stores.
  void leaveInWriteAheadMode() const {
    sqlite3* database = nullptr;
    sqlite3_open(store.c_str(), &database);
    sqlite3_exec(database, "PRAGMA journal_mode = WAL", nullptr, nullptr, nullptr);
    sqlite3_close(database);
    REQUIRE(inWriteAheadMode());
  }

  void killOwnerInMidRun() const {
    REQUIRE(actAs(owner, [&] {
      RunStore runs(store, RunStore::Access::create);
      const Study study = studyOf(Project::load(project),
                                  R"({"type": "sweep", "vary": [{"tag": "x", "from": 0, "to": 1, "count": 77}],
                                      "get": [{"tag": "y"}]})");
      runs.keep(runs.begin(study), {1, {0.0}, {0.0}, "solved"});
      ::_exit(0);
      return false;
    }));
    REQUIRE(fs::exists(store.string() + "-wal"));
  }

  TemporaryFolder folder;
  fs::path project = folder.write("plant.json", formulaProject(R"("x": 1, "y": "=2 * x")"));
  fs::path store = folder.path() / "100% runs?#1.sqlite";
};

TEST_CASE_FIXTURE(SharedFolder, "a closed store is one plain file, also after several writers at once") {
  for (int round = 1; round <= 4; ++round) {
    std::vector<CommandResult> results(4);
    {
      std::vector<std::jthread> writers;
      for (int part = 1; part <= 4; ++part) {
        writers.emplace_back([&, part] {
          results[part - 1] = sweep(300 + round, {"--jobs", "1", "--shard", fmt::format("{}/4", part)});
        });
      }
    }
    for (const CommandResult& result : results) CHECK_MESSAGE(result.status == 0, result.err);
    CHECK(tidy());
    CHECK_FALSE(inWriteAheadMode());
    const std::string rows = runGibbsflow({"runs", "show", store, std::to_string(round)}).out;
    CHECK(std::ranges::count(rows, '\n') == 301 + round);
  }
}

TEST_CASE_FIXTURE(SharedFolder, "a slow reader keeps no writer waiting") {
  REQUIRE(sweep(2).status == 0);
  const RunStore reader(store, RunStore::Access::read);
  reader.forEachCase(1, [&](const Case& each) { CHECK(sweep(10 + static_cast<int>(each.number)).status == 0); });
  CHECK(reader.list().size() == 3);
}

TEST_CASE_FIXTURE(SharedFolder, "a store left in write-ahead mode is read as it is, and its next writer mends it") {
  REQUIRE(sweep(3).status == 0);
  leaveInWriteAheadMode();
  const std::string before = bytesOf(store);
  {
    const RunStore reader(store, RunStore::Access::read);
    CHECK(reader.list().size() == 1);
    CHECK(tidy());
    CHECK(bytesOf(store) == before);
    REQUIRE(sweep(4).status == 0);
    CHECK(reader.list().size() == 2);
  }
  CHECK_FALSE(inWriteAheadMode());
}

TEST_CASE_FIXTURE(SharedFolder, "a colleague who reads a store leaves nothing, and needs no right to write") {
  if (!canActAsOthers()) return;
  REQUIRE(actAs(owner, [&] { return sweep(33).status == 0; }));
  SUBCASE("as it is closed") {}
  SUBCASE("left in write-ahead mode") {
    leaveInWriteAheadMode();
  }
  for (const unsigned folderMode : {0555, 0777}) {
    for (const unsigned fileMode : {0644, 0664}) {
      giveTo(folder.path(), owner.id, teamGroup, folderMode);
      giveTo(store, owner.id, teamGroup, fileMode);
      CHECK(actAs(colleague, [&] { return lists("33"); }));
      CHECK(tidy());
    }
  }
  CHECK(actAs(visitor, [&] { return contains(sweep(5).err, "read-only"); }));
  CHECK(tidy());
  CHECK(actAs(owner, [&] { return sweep(5).status == 0; }));
}

TEST_CASE_FIXTURE(SharedFolder, "a killed writer's cases can be read by others, and block nobody") {
  if (!canActAsOthers()) return;
  REQUIRE(sweep(2).status == 0);
  giveTo(store, owner.id, teamGroup, 0664);
  killOwnerInMidRun();
  SUBCASE("with the log's index") {}
  SUBCASE("copied without it") {
    fs::remove(store.string() + "-shm");
  }
  const Names before = namesIn(folder.path());
  CHECK(actAs(visitor, [&] { return lists("77"); }));
  CHECK(namesIn(folder.path()) == before);
  CHECK(actAs(colleague, [&] { return sweep(5).status == 0 && lists("77"); }));
  CHECK(tidy());
}

TEST_CASE_FIXTURE(SharedFolder, "a colleague's save keeps the owner, the group and the permissions") {
  if (!canActAsOthers()) return;
  for (const unsigned folderMode : {0777, 01777}) {
    giveTo(folder.path(), 0, 0, folderMode);
    giveTo(project, visitor.id, teamGroup, 0660);  // an owner who is not in the group
    for (const std::string& text : {std::string(9000, 'x'), std::string("short")}) {
      CHECK(actAs(colleague, [&] { return writeFileAtomically(project, text), true; }));
      CHECK(bytesOf(project) == text);
      CHECK(accessOf(project) == "61003:61000:660");
    }
    CHECK(actAs(visitor, [&] { return writeFileAtomically(project, "mine"), true; }));
    CHECK(accessOf(project) == "61003:61000:660");
  }
  giveTo(project, owner.id, teamGroup, 0640);
  CHECK(actAs(owner, [&] { return writeFileAtomically(project, "mine"), true; }));
  CHECK(accessOf(project) == "61001:61000:640");
  CHECK(namesIn(folder.path()) == Names{"plant.json"});
}

TEST_CASE_FIXTURE(SharedFolder, "a colleague's large file, as a vessel writes them, is saved with the same care") {
  if (!canActAsOthers()) return;
  const std::string text = std::string(200'000, 'x') + "end";
  const auto save = [&] { return lattice::writeLargeFile(project, [&](std::ostream& out) { out << text; }), true; };
  giveTo(folder.path(), 0, 0, 0777);
  giveTo(project, owner.id, teamGroup, 0640);
  CHECK_FALSE(actAs(colleague, save));
  giveTo(project, owner.id, teamGroup, 0660);
  CHECK(actAs(colleague, save));
  CHECK(bytesOf(project) == text);
  CHECK(accessOf(project) == "61001:61000:660");

  const auto breakOff = [](std::ostream& out) {
    out << "half";
    throw std::logic_error("broken off");
  };
  CHECK_THROWS_AS(lattice::writeLargeFile(project, breakOff), std::logic_error);
  CHECK(bytesOf(project) == text);
  CHECK(namesIn(folder.path()) == Names{"plant.json"});
}

TEST_CASE_FIXTURE(SharedFolder, "a save keeps the file's access list") {
  struct Entry {
    std::uint16_t kind;
    std::uint16_t rights;
    std::uint32_t id = UINT32_MAX;
  };
  // Linux's form: the owner, one named user, the group, the mask and others.
  const struct {
    std::uint32_t version = 2;
    std::array<Entry, 5> entries{{{1, 6}, {2, 6, colleague.id}, {4, 4}, {16, 6}, {32, 0}}};
  } list;
  constexpr const char* key = "system.posix_acl_access";
  if (::setxattr(project.c_str(), key, &list, sizeof list, 0) != 0) {
    MESSAGE("SKIPPED: this drive has no access lists");
    return;
  }
  writeFileAtomically(project, "new");
  CHECK(::getxattr(project.c_str(), key, nullptr, 0) == sizeof list);
}

}  // namespace
}  // namespace gibbsflow::testing
