#pragma once

#include <filesystem>
#include <functional>
#include <set>
#include <string>

#include "tests/support/testing.hpp"

// Other people and other settings of the machine, for tests of shared files.
namespace gibbsflow::testing {

/// Made-up accounts. Each has a group of its own, and those in the team also have `teamGroup`.
struct Account {
  unsigned id;
  bool inTeam;
};
inline constexpr unsigned teamGroup = 61000;

/// Only an administrator can act as others. Says that the test is skipped if this is none.
bool canActAsOthers();
/// Runs `act` in a process of that account, which then ends at once. False if it throws or gives false.
bool actAs(const Account& account, const std::function<bool()>& act);
void giveTo(const std::filesystem::path& file, unsigned user, unsigned group, unsigned mode);
/// "owner:group:mode", the last in octal.
std::string accessOf(const std::filesystem::path& file);

std::set<std::string> namesIn(const std::filesystem::path& folder);
std::string bytesOf(const std::filesystem::path& file);

/// While it lives, the process has a German locale, whose decimal mark is a comma.
class GermanLocale {
 public:
  GermanLocale();
  ~GermanLocale();
  GermanLocale(const GermanLocale&) = delete;
  GermanLocale& operator=(const GermanLocale&) = delete;

 private:
  TemporaryFolder folder_;
  std::string before_;
};

/// The parts of a workbook one after another, but for the one that holds the time of writing.
std::string unpackedText(const std::filesystem::path& archive);

}  // namespace gibbsflow::testing
