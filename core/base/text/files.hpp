#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace gibbsflow {

/// Throws InputError if the file is missing, a folder, unreadable or longer than `maxBytes`.
std::string readFile(const std::filesystem::path& path, std::size_t maxBytes);

/// Replaces the file in one step, so that a failed or interrupted save leaves the old one whole.
/// Keeps its permissions and follows a symbolic link. Throws InputError.
void writeFileAtomically(const std::filesystem::path& path, std::string_view bytes);

/// "64 MiB", or "100 bytes".
std::string describeBytes(std::size_t count);

}  // namespace gibbsflow
