#pragma once

#include <doctest/doctest.h>

#include <filesystem>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

namespace gibbsflow::testing {

/// Compares relatively, where doctest's own Approx also allows an absolute error.
inline doctest::Approx within(double tolerance, double expected) {
  return doctest::Approx(expected).epsilon(tolerance).scale(1e-300);
}

inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

std::filesystem::path sourcePath(std::string_view relative);

/// A folder that is removed with this object.
class TemporaryFolder {
 public:
  TemporaryFolder();
  ~TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path write(std::string_view name, std::string_view bytes) const;

 private:
  std::filesystem::path path_;
};

struct CommandResult {
  int status = 0;
  std::string out;
  std::string err;
};

/// Runs `gibbsflow` with these arguments, in this process.
CommandResult runGibbsflow(const std::vector<std::string>& arguments);

}  // namespace gibbsflow::testing
