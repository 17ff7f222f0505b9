#include "core/base/text/files.hpp"

#include <sys/resource.h>

#include <csignal>

#include "core/base/messages/message.hpp"
#include "tests/support/testing.hpp"

namespace gibbsflow {
namespace {

namespace fs = std::filesystem;
using doctest::Contains;

TEST_CASE("a file that cannot be read is refused with the reason") {
  const testing::TemporaryFolder folder;
  const fs::path file = folder.write("é t.txt", "12345");
  CHECK(readFile(file, 5) == "12345");
  CHECK_THROWS_WITH_AS(readFile(file, 4), Contains("é t.txt: error: the file is larger"), InputError);
  CHECK_THROWS_WITH_AS(readFile("/dev/zero", 1 << 20), Contains("1 MiB"), InputError);
  CHECK_THROWS_WITH_AS(readFile(folder.path(), 5), Contains("folder"), InputError);
  CHECK_THROWS_WITH_AS(readFile(folder.path() / "none", 5), Contains("no such file"), InputError);
}

TEST_CASE("a save follows a link and keeps the permissions") {
  const testing::TemporaryFolder folder;
  const fs::path file = folder.write("real", "old");
  fs::permissions(file, fs::perms::owner_all);
  fs::create_symlink("real", folder.path() / "link");
  writeFileAtomically(folder.path() / "link", "new");
  CHECK(readFile(file, 10) == "new");
  CHECK(fs::status(file).permissions() == fs::perms::owner_all);
  CHECK_THROWS_WITH_AS(writeFileAtomically(folder.path() / "none/x", ""), Contains("folder does not"), InputError);
}

TEST_CASE("a save that runs out of room leaves the old file whole, and nothing else") {
  const testing::TemporaryFolder folder;
  const fs::path file = folder.write("plant.json", "old");
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{100, before.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  CHECK_THROWS_AS(writeFileAtomically(file, std::string(1000, 'x')), InputError);
  setrlimit(RLIMIT_FSIZE, &before);
  std::signal(SIGXFSZ, handler);
  CHECK(readFile(file, 10) == "old");
  CHECK(std::distance(fs::directory_iterator(folder.path()), {}) == 1);
}

}  // namespace
}  // namespace gibbsflow
