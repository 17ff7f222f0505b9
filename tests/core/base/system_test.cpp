#include <regex>
#include <sstream>

#include "core/base/limits.hpp"
#include "core/base/system.hpp"
#include "core/base/text/files.hpp"
#include "tests/support/testing.hpp"

namespace gibbsflow::testing {
namespace {

namespace fs = std::filesystem;

bool belongsInSystem(const std::string& line) {
  static const std::regex header(
      R"(#\s*include\s*<((sys|linux|gnu|asm|net|netinet|arpa)/.*|c(signal|locale)|(unistd|fcntl|sched|malloc|fnmatch|glob|)"
      R"(dirent|dlfcn|pthread|signal|locale|langinfo|poll|pwd|grp|spawn|termios|utime|windows|io|stdlib|stdio|time)\.h)>)");
  static const std::regex call(
      R"((\.|->)(generic_)?(u8|w)?string\(\)|(\.|->)native\(\)|\bu8path\(|path\(\)\.c_str\(\)|)"
      R"(\b(getenv|setenv|setlocale|hardware_concurrency|popen|mkstemp)\(|std::system\()");
  const auto has = [&](const char* word) { return contains(line, word); };
  if (has("include")) return std::regex_search(line, header);
  // A search of every line with the expression would take seconds.
  return (has("string()") || has("native") || has("path(") || has("env(") || has("locale(") || has("concurrency") ||
          has("popen") || has("mkstemp") || has("system(")) &&
         std::regex_search(line, call);
}

TEST_CASE("only system.cpp calls the operating system, or turns a path into text") {
  for (const char* line : {"#include <unistd.h>", "#include <sys/stat.h>", "#include <csignal>", "f(file.string());",
                           "at->generic_string()", "open(file.path().c_str())", "std::getenv(\"HOME\")"}) {
    CHECK_MESSAGE(belongsInSystem(line), line);
  }
  std::size_t files = 0;
  for (const char* folder : {"species", "core", "units", "app"}) {
    for (const fs::path& file : fs::recursive_directory_iterator(sourcePath(folder))) {
      if (file.extension() != ".cpp" && file.extension() != ".hpp") continue;
      if (file == sourcePath("core/base/system.cpp")) continue;
      ++files;
      std::istringstream lines(readFile(file, limits::mebibyte));
      for (std::string line; std::getline(lines, line);) {
        if (belongsInSystem(line)) FAIL_CHECK(utf8(file), ": use core/base/system.hpp for: ", line);
      }
    }
  }
  CHECK(files > 100);
}

TEST_CASE("a path in any script survives the way to text and back") {
  const TemporaryFolder folder;
  const std::string name = "Körnung 粒度.csv";
  writeFileAtomically(folder.path() / pathFromUtf8(name), "x");
  CHECK(utf8(fs::directory_iterator(folder.path())->path().filename()) == name);
}

}  // namespace
}  // namespace gibbsflow::testing
