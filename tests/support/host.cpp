#include "tests/support/host.hpp"

#include <fmt/core.h>
#include <grp.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
#include <zip.h>

#include <clocale>
#include <iostream>
#include <memory>

#include "core/base/limits.hpp"
#include "core/base/text/files.hpp"

namespace gibbsflow::testing {

namespace fs = std::filesystem;

bool canActAsOthers() {
  if (::geteuid() != 0) MESSAGE("SKIPPED: only an administrator can act as other users");
  return ::geteuid() == 0;
}

bool actAs(const Account& account, const std::function<bool()>& act) {
  const pid_t child = ::fork();
  if (child == 0) {
    const gid_t team = teamGroup;
    try {
      const bool became =
          ::setgroups(account.inTeam ? 1 : 0, &team) == 0 && ::setgid(account.id) == 0 && ::setuid(account.id) == 0;
      ::_exit(became && act() ? 0 : 1);
    } catch (const std::exception& error) {
      std::cerr << error.what() << '\n';
      ::_exit(1);
    }
  }
  int status = 1;
  return ::waitpid(child, &status, 0) == child && status == 0;
}

void giveTo(const fs::path& file, unsigned user, unsigned group, unsigned mode) {
  REQUIRE(::chown(file.c_str(), user, group) == 0);
  REQUIRE(::chmod(file.c_str(), mode) == 0);
}

std::string accessOf(const fs::path& file) {
  struct stat status {};
  REQUIRE(::stat(file.c_str(), &status) == 0);
  return fmt::format("{}:{}:{:o}", status.st_uid, status.st_gid, status.st_mode & ALLPERMS);
}

std::set<std::string> namesIn(const fs::path& folder) {
  std::set<std::string> names;
  for (const fs::path& file : fs::directory_iterator(folder)) names.insert(file.filename());
  return names;
}

std::string bytesOf(const fs::path& file) {
  return readFile(file, limits::projectBytes);
}

GermanLocale::GermanLocale() : before_(std::setlocale(LC_ALL, nullptr)) {
  if (std::setlocale(LC_ALL, "de_DE.UTF-8") == nullptr) {
    // One byte to a character compiles ten times faster.
    const std::string command = fmt::format("localedef -i de_DE -f ISO-8859-1 '{}/de_DE'", folder_.path().string());
    REQUIRE(std::system(command.c_str()) == 0);
    ::setenv("LOCPATH", folder_.path().c_str(), 1);
    REQUIRE(std::setlocale(LC_ALL, "de_DE") != nullptr);
  }
  REQUIRE(std::to_string(0.5) == "0,500000");
}

GermanLocale::~GermanLocale() {
  ::unsetenv("LOCPATH");
  std::setlocale(LC_ALL, before_.c_str());
}

std::string unpackedText(const fs::path& archive) {
  const std::unique_ptr<zip_t, decltype(&zip_discard)> zip(zip_open(archive.c_str(), ZIP_RDONLY, nullptr), zip_discard);
  REQUIRE(zip != nullptr);
  std::string text;
  for (zip_int64_t index = 0; index < zip_get_num_entries(zip.get(), 0); ++index) {
    zip_stat_t part;
    zip_stat_index(zip.get(), index, 0, &part);
    if (std::string_view(part.name) == "docProps/core.xml") continue;
    std::string bytes(part.size, '\0');
    zip_file_t* file = zip_fopen_index(zip.get(), index, 0);
    zip_fread(file, bytes.data(), bytes.size());
    zip_fclose(file);
    text += bytes;
  }
  return text;
}

}  // namespace gibbsflow::testing
