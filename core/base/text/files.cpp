#include "core/base/text/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>

#include "core/base/limits.hpp"
#include "core/base/messages/message.hpp"

namespace gibbsflow {
namespace {

namespace fs = std::filesystem;

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  ~Descriptor() {
    if (number_ >= 0) ::close(number_);
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  int number() const { return number_; }

 private:
  int number_;
};

[[noreturn]] void refuse(const fs::path& path, const std::string& text) {
  throw InputError("", text, {path.string()});
}

int checked(long result) {
  if (result < 0) throw std::system_error(errno, std::generic_category());
  return static_cast<int>(result);
}

std::string readAll(const fs::path& path, std::size_t maxBytes) {
  const Descriptor file(checked(::open(path.c_str(), O_RDONLY | O_CLOEXEC)));
  struct stat status {};
  checked(::fstat(file.number(), &status));
  if (S_ISDIR(status.st_mode)) refuse(path, "this is a folder, not a file");
  const std::string tooLarge = "the file is larger than the limit of " + describeBytes(maxBytes);
  if (static_cast<std::size_t>(status.st_size) > maxBytes) refuse(path, tooLarge);

  std::string bytes;
  bytes.reserve(static_cast<std::size_t>(status.st_size));
  std::array<char, 65536> block;
  while (true) {
    const std::size_t room = maxBytes - bytes.size();
    const ssize_t count = ::read(file.number(), block.data(), std::clamp<std::size_t>(room, 1, block.size()));
    if (count < 0 && errno == EINTR) continue;
    if (checked(count) == 0) return bytes;
    if (room == 0) refuse(path, tooLarge);
    bytes.append(block.data(), static_cast<std::size_t>(count));
  }
}

void writeAll(const Descriptor& file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(file.number(), bytes.data(), bytes.size());
    if (count < 0 && errno == EINTR) continue;
    bytes.remove_prefix(checked(count));
  }
}

/// Unlike fs::canonical, this also follows a link whose target does not exist yet.
fs::path followLinks(fs::path path) {
  constexpr int longestChain = 40;
  for (int step = 0; fs::is_symlink(path); ++step) {
    if (step == longestChain) throw std::system_error(ELOOP, std::generic_category());
    path = path.parent_path() / fs::read_symlink(path);
  }
  return path;
}

int createBeside(const fs::path& target, fs::path& created) {
  for (int attempt = 0;; ++attempt) {
    created = target.parent_path() / fmt::format(".gibbsflow-{}-{}.tmp", ::getpid(), attempt);
    const int number = ::open(created.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (number >= 0 || errno != EEXIST) return checked(number);
  }
}

void replace(const fs::path& target, const struct stat* old, std::string_view bytes) {
  if (old != nullptr) checked(::access(target.c_str(), W_OK));  // renaming alone would overwrite a read-only file
  fs::path temporary;
  const Descriptor file(createBeside(target, temporary));
  try {
    if (old != nullptr) {
      // Both are refused on some shared drives, which is no reason to lose the save.
      [[maybe_unused]] const int ignored = ::fchown(file.number(), old->st_uid, old->st_gid);
      ::fchmod(file.number(), old->st_mode & 07777);
    }
    writeAll(file, bytes);
    checked(::fsync(file.number()));
    checked(::rename(temporary.c_str(), target.c_str()));
  } catch (...) {
    ::unlink(temporary.c_str());
    throw;
  }
}

}  // namespace

std::string readFile(const fs::path& path, std::size_t maxBytes) {
  try {
    return readAll(path, maxBytes);
  } catch (const std::system_error& error) {
    if (error.code() == std::errc::no_such_file_or_directory) refuse(path, "there is no such file");
    refuse(path, "cannot read the file: " + error.code().message());
  }
}

void writeFileAtomically(const fs::path& path, std::string_view bytes) {
  try {
    struct stat old {};
    const bool exists = ::stat(path.c_str(), &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {  // a pipe or a device is written to, never replaced
      writeAll(Descriptor(checked(::open(path.c_str(), O_WRONLY | O_CLOEXEC))), bytes);
    } else {
      replace(followLinks(path), exists ? &old : nullptr, bytes);
    }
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
