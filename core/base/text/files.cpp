#include "core/base/text/files.hpp"

#include <fmt/core.h>

#include <system_error>

#include "core/base/limits.hpp"
#include "core/base/messages/message.hpp"
#include "core/base/system.hpp"

namespace gibbsflow {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse(const fs::path& path, const std::string& text) {
  throw InputError("", text, {utf8(path)});
}

}  // namespace

std::string readFile(const fs::path& path, std::size_t maxBytes) {
  try {
    std::optional<std::string> bytes = os::readWhole(path, maxBytes);
    if (!bytes) refuse(path, "the file is larger than the limit of " + describeBytes(maxBytes));
    return std::move(*bytes);
  } catch (const std::system_error& error) {
    if (error.code() == std::errc::no_such_file_or_directory) refuse(path, "there is no such file");
    if (error.code() == std::errc::is_a_directory) refuse(path, "this is a folder, not a file");
    refuse(path, "cannot read the file: " + error.code().message());
  }
}

void writeFileAtomically(const fs::path& path, std::string_view bytes) {
  try {
    os::writeWhole(path, bytes);
  } catch (const os::HalfWritten& error) {
    refuse(path, fmt::format("cannot save: {}. This file is damaged; the whole of it is in {}", error.code().message(),
                             utf8(error.wholeCopy)));
  } catch (const std::system_error& error) {
    if (error.code() == std::errc::no_such_file_or_directory) refuse(path, "cannot save: its folder does not exist");
    refuse(path, "cannot save: " + error.code().message());
  }
}

std::string describeBytes(std::size_t count) {
  if (count > 0 && count % limits::mebibyte == 0) return fmt::format("{} MiB", count / limits::mebibyte);
  return fmt::format("{} bytes", count);
}

}  // namespace gibbsflow
