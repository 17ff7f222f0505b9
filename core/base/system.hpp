#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <system_error>

// Every call to the operating system, and every conversion between paths and text: a port is system.cpp.

namespace gibbsflow {

/// All of our text is UTF-8, which on some systems a path is not.
std::filesystem::path pathFromUtf8(std::string_view text);
std::string utf8(const std::filesystem::path& path);
/// With forward slashes, for a project file that travels between systems.
std::string portableUtf8(const std::filesystem::path& path);

/// Failures are std::system_error. See text/files.hpp for the same with messages for users.
namespace os {

/// Nothing if the file is longer than `maxBytes`.
std::optional<std::string> readWhole(const std::filesystem::path& path, std::size_t maxBytes);

/// The disk failed while a colleague's file was being written over.
struct HalfWritten : std::system_error {
  HalfWritten(std::error_code cause, std::filesystem::path copy) : system_error(cause), wholeCopy(std::move(copy)) {}
  std::filesystem::path wholeCopy;
};

/// Writes a file so that a failure loses nothing, keeps who may use it, and returns once it is on the disk.
/// A link is followed, and a pipe or a device is written to.
void writeWhole(const std::filesystem::path& path, std::string_view bytes);

/// Whether this user may change the file, or make files in the folder.
bool mayWrite(const std::filesystem::path& path);

/// Lets the users of `original`'s group at `file` too, if that is ours to do.
void giveSameGroup(const std::filesystem::path& file, const std::filesystem::path& original);

/// The name of SQLite's layer over this system that takes no locks.
inline constexpr std::string_view sqliteWithoutLocks = "unix-none";

/// The absolute path with every link followed, even one whose target does not exist yet.
std::filesystem::path realPath(const std::filesystem::path& path);

/// An empty file of this user's alone, which is removed with this object.
class ScratchFile {
 public:
  ScratchFile();
  ~ScratchFile();
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

/// While it lives, C libraries on this thread read and write numbers with a point, whatever the host's locale.
class PlainLocale {
 public:
  PlainLocale();
  ~PlainLocale();
  PlainLocale(const PlainLocale&) = delete;
  PlainLocale& operator=(const PlainLocale&) = delete;

 private:
  void* previous_;
};

/// A batch scheduler may allow fewer cores than the machine has.
unsigned usableCores();

/// The bytes that this process can still take: the least of what the machine, its control group and its limits leave.
std::size_t availableMemory();

/// The bytes that this process has allocated and not freed; 0 where the C library does not tell.
std::size_t heapInUse();

/// See prepareHeap.
void keepHeapInHugePages();

bool standardErrorIsTerminal();

/// While it lives, Ctrl+C or a request to terminate asks for a stop. For a program's own use, and one at a time.
class Interruption {
 public:
  Interruption();
  ~Interruption();
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;

  std::stop_token token() const { return source_.get_token(); }

 private:
  struct Watch;

  std::stop_source source_;
  std::unique_ptr<Watch> watch_;
};

/// As a shell matches `*`, `?` and `[…]`, but in either case.
bool matchesWildcards(const std::string& text, const std::string& pattern);

}  // namespace os
}  // namespace gibbsflow
