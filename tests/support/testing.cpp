#include "tests/support/testing.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "app/cli/command_line.hpp"

namespace gibbsflow::testing {

std::filesystem::path sourcePath(std::string_view relative) {
  return std::filesystem::path(GIBBSFLOW_SOURCE_DIR) / relative;
}

TemporaryFolder::TemporaryFolder() {
  std::string pattern = (std::filesystem::temp_directory_path() / "gibbsflow-XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  path_ = pattern;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path TemporaryFolder::write(std::string_view name, std::string_view bytes) const {
  std::ofstream(path_ / name, std::ios::binary) << bytes;
  return path_ / name;
}

CommandResult runGibbsflow(const std::vector<std::string>& arguments) {
  std::ostringstream out;
  std::ostringstream err;
  const int status = cli::runCommandLine(arguments, {out, err});
  return {status, out.str(), err.str()};
}

}  // namespace gibbsflow::testing
