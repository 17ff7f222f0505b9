#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>

namespace gibbsflow::os {

/// As writeWhole, for a file too large to hold in memory. For a colleague's file `write` is called twice, and must
/// write the same again.
void streamWhole(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);

}  // namespace gibbsflow::os
