#include "core/base/system.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <fnmatch.h>
#include <malloc.h>
#include <sched.h>
#include <semaphore.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <clocale>
#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <memory>
#include <ostream>
#include <system_error>
#include <thread>

#include "core/base/huge_pages.hpp"
#include "core/base/system_stream.hpp"

#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__)
#define GIBBSFLOW_GNU_HEAP
#endif

namespace gibbsflow {

namespace fs = std::filesystem;

fs::path pathFromUtf8(std::string_view text) {
  return text;
}

std::string utf8(const fs::path& path) {
  return path.string();
}

std::string portableUtf8(const fs::path& path) {
  return path.generic_string();
}

namespace os {
namespace {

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

int checked(long result) {
  if (result < 0) throw std::system_error(errno, std::generic_category());
  return static_cast<int>(result);
}

Descriptor openFile(const fs::path& path, int flags) {
  return Descriptor(checked(::open(path.c_str(), flags | O_CLOEXEC)));
}

void writeAll(const Descriptor& file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(file.number(), bytes.data(), bytes.size());
    if (count < 0 && errno == EINTR) continue;
    bytes.remove_prefix(checked(count));
  }
}

/// Failures are thrown, with their cause, which a std::ofstream would not tell.
class DescriptorBuffer final : public std::streambuf {
 public:
  explicit DescriptorBuffer(const Descriptor& file) : file_(&file) { sync(); }

  int sync() override {
    writeAll(*file_, {pbase(), pptr()});
    setp(block_.data(), block_.data() + block_.size());
    return 0;
  }

 private:
  int_type overflow(int_type next) override {
    sync();
    return next == traits_type::eof() ? 0 : sputc(traits_type::to_char_type(next));
  }

  const Descriptor* file_;
  std::array<char, 65536> block_;
};

using Filler = std::function<void(const Descriptor&)>;

fs::path followLinks(fs::path path) {
  constexpr int longestChain = 40;
  for (int step = 0; fs::is_symlink(path); ++step) {
    if (step == longestChain) throw std::system_error(ELOOP, std::generic_category());
    path = path.parent_path() / fs::read_symlink(path);
  }
  return path;
}

int createBeside(const fs::path& target, mode_t mode, fs::path& created) {
  for (int attempt = 0;; ++attempt) {
    created = target.parent_path() / fmt::format(".gibbsflow-{}-{}.tmp", ::getpid(), attempt);
    const int number = ::open(created.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (number >= 0 || errno != EEXIST) return checked(number);
  }
}

/// A new name survives a power cut only once its folder is on the disk. Some drives refuse, and the save still stands.
void syncFolderOf(const fs::path& file) {
  const fs::path folder = file.has_parent_path() ? file.parent_path() : ".";
  const Descriptor opened(::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (opened.number() >= 0) ::fsync(opened.number());
}

/// Gives `file` the group, permissions, access list and owner of `original`. False if it is not ours to give away.
bool takeOverAccess(const Descriptor& file, const fs::path& original, const struct stat& old) {
  constexpr const char* accessList = "system.posix_acl_access";
  [[maybe_unused]] const int group = ::fchown(file.number(), static_cast<uid_t>(-1), old.st_gid);
  [[maybe_unused]] const int owner = ::fchown(file.number(), old.st_uid, static_cast<gid_t>(-1));
  std::string list(std::max<ssize_t>(::getxattr(original.c_str(), accessList, nullptr, 0), 0), '\0');
  if (!list.empty() && ::getxattr(original.c_str(), accessList, list.data(), list.size()) > 0) {
    ::fsetxattr(file.number(), accessList, list.data(), list.size(), 0);
  } else {
    ::fremovexattr(file.number(), accessList);  // the folder's default, which the original does not have
  }
  ::fchmod(file.number(), old.st_mode & ALLPERMS);  // refused on some shared drives, which have no permissions to keep
  struct stat taken {};
  checked(::fstat(file.number(), &taken));
  return taken.st_uid == old.st_uid && taken.st_gid == old.st_gid;
}

/// The room is taken first, so that a full disk or quota fails before a byte has changed.
void reserveRoom(const Descriptor& file, std::size_t bytes) {
  if (bytes == 0 || ::fallocate(file.number(), FALLOC_FL_KEEP_SIZE, 0, static_cast<off_t>(bytes)) == 0) return;
  if (errno == ENOSPC || errno == EDQUOT) checked(-1);
}

/// The bytes go to a file beside the target, which then takes its name. Only an administrator can give a file away, so
/// a colleague's file is written over instead, while the whole copy stands beside it.
void replace(const fs::path& target, const struct stat* old, const Filler& fill) {
  if (old != nullptr) checked(::access(target.c_str(), W_OK));  // renaming alone would overwrite a read-only file
  fs::path copy;
  const Descriptor file(createBeside(target, old != nullptr ? S_IRUSR | S_IWUSR : DEFFILEMODE, copy));
  bool targetTouched = false;
  try {
    const bool ours = old == nullptr || takeOverAccess(file, target, *old);
    fill(file);
    checked(::fsync(file.number()));
    if (ours) {
      checked(::rename(copy.c_str(), target.c_str()));
    } else {
      syncFolderOf(copy);
      const Descriptor theirs = openFile(target, O_WRONLY);
      const std::uintmax_t size = fs::file_size(copy);
      reserveRoom(theirs, size);
      targetTouched = true;
      fill(theirs);
      checked(::ftruncate(theirs.number(), static_cast<off_t>(size)));
      checked(::fsync(theirs.number()));
      ::unlink(copy.c_str());
    }
  } catch (const std::system_error& error) {
    if (targetTouched) throw HalfWritten(error.code(), copy);
    ::unlink(copy.c_str());
    throw;
  } catch (...) {
    if (!targetTouched) ::unlink(copy.c_str());
    throw;
  }
  syncFolderOf(target);
}

void fillWhole(const fs::path& path, const Filler& fill) {
  struct stat old {};
  const bool exists = ::stat(path.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {
    fill(openFile(path, O_WRONLY));
  } else {
    replace(followLinks(path), exists ? &old : nullptr, fill);
  }
}

constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();
constexpr std::size_t kibibyte = 1024;

/// One of the kernel's small files, or nothing where it has none.
std::string kernelFile(const fs::path& path) {
  constexpr std::size_t longest = 64 * kibibyte;
  try {
    return readWhole(path, longest).value_or("");
  } catch (const std::system_error&) {
    return {};
  }
}

std::optional<std::size_t> numberAfter(std::string_view text, std::string_view key) {
  const std::size_t found = text.find(key);
  if (found == std::string_view::npos) return std::nullopt;
  text.remove_prefix(std::min(text.find_first_not_of(" \t", found + key.size()), text.size()));
  std::size_t number = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), number).ec != std::errc()) return std::nullopt;
  return number;
}

/// The least limit of this process's control group and those above it, in either version of the interface.
std::size_t controlGroupLimit() {
  struct Version {
    std::string_view mark;
    const char* root;
    const char* limit;
  };
  const std::string groups = "\n" + kernelFile("/proc/self/cgroup");
  std::size_t least = unlimited;
  for (const Version& version : {Version{"\n0::", "/sys/fs/cgroup", "memory.max"},
                                 Version{":memory:", "/sys/fs/cgroup/memory", "memory.limit_in_bytes"}}) {
    const std::size_t found = groups.find(version.mark);
    if (found == std::string::npos) continue;
    const std::size_t start = found + version.mark.size();
    for (fs::path group = groups.substr(start, groups.find('\n', start) - start);; group = group.parent_path()) {
      const std::string limit = kernelFile(version.root / group.relative_path() / version.limit);
      least = std::min(least, numberAfter(limit, "").value_or(unlimited));
      if (!group.has_relative_path()) break;
    }
  }
  return least;
}

std::size_t processLimit(int resource) {
  rlimit limit{};
  return ::getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY ? limit.rlim_cur : unlimited;
}

/// What the C library has been given back, and keeps for us.
std::size_t freedHeap() {
#ifdef GIBBSFLOW_GNU_HEAP
  return ::mallinfo2().fordblks;
#else
  return 0;
#endif
}

}  // namespace

std::optional<std::string> readWhole(const fs::path& path, std::size_t maxBytes) {
  const Descriptor file = openFile(path, O_RDONLY);
  struct stat status {};
  checked(::fstat(file.number(), &status));
  if (S_ISDIR(status.st_mode)) throw std::system_error(EISDIR, std::generic_category());
  if (static_cast<std::size_t>(status.st_size) > maxBytes) return std::nullopt;

  std::string bytes;
  bytes.reserve(static_cast<std::size_t>(status.st_size));
  std::array<char, 65536> block;
  while (true) {
    const std::size_t room = maxBytes - bytes.size();
    const ssize_t count = ::read(file.number(), block.data(), std::clamp<std::size_t>(room, 1, block.size()));
    if (count < 0 && errno == EINTR) continue;
    if (checked(count) == 0) return bytes;
    if (room == 0) return std::nullopt;
    bytes.append(block.data(), static_cast<std::size_t>(count));
  }
}

void writeWhole(const fs::path& path, std::string_view bytes) {
  fillWhole(path, [bytes](const Descriptor& file) { writeAll(file, bytes); });
}

void streamWhole(const fs::path& path, const std::function<void(std::ostream&)>& write) {
  fillWhole(path, [&write](const Descriptor& file) {
    DescriptorBuffer buffer(file);
    std::ostream out(&buffer);
    out.exceptions(std::ios::badbit);
    write(out);
    buffer.sync();
  });
}

bool mayWrite(const fs::path& path) {
  return ::faccessat(AT_FDCWD, path.c_str(), W_OK, AT_EACCESS) == 0;
}

void giveSameGroup(const fs::path& file, const fs::path& original) {
  struct stat status {};
  if (::stat(original.c_str(), &status) != 0) return;
  [[maybe_unused]] const int refused = ::lchown(file.c_str(), static_cast<uid_t>(-1), status.st_gid);
}

fs::path realPath(const fs::path& path) {
  return fs::weakly_canonical(followLinks(fs::absolute(path)));
}

ScratchFile::ScratchFile() {
  std::string name = fs::temp_directory_path() / "gibbsflow-XXXXXX";
  const Descriptor file(::mkstemp(name.data()));
  if (file.number() < 0) throw std::system_error(errno, std::generic_category(), "cannot make a temporary file");
  path_ = name;
}

ScratchFile::~ScratchFile() {
  ::unlink(path_.c_str());
}

PlainLocale::PlainLocale() : previous_(::uselocale(::newlocale(LC_ALL_MASK, "C", nullptr))) {}

PlainLocale::~PlainLocale() {
  ::freelocale(::uselocale(static_cast<locale_t>(previous_)));
}

unsigned usableCores() {
  cpu_set_t allowed;
  if (::sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
  return std::max(1U, std::thread::hardware_concurrency());
}

std::size_t availableMemory() {
  const std::string process = kernelFile("/proc/self/status");
  const std::size_t freed = freedHeap();
  const auto leftOf = [&](std::size_t limit, std::string_view usage) {
    const std::size_t taken = numberAfter(process, usage).value_or(0) * kibibyte;
    return limit - std::min(limit, taken - std::min(taken, freed));
  };
  std::size_t least = std::min({leftOf(processLimit(RLIMIT_AS), "VmSize:"),
                                leftOf(processLimit(RLIMIT_DATA), "VmData:"), leftOf(controlGroupLimit(), "RssAnon:")});
  const std::string machine = kernelFile("/proc/meminfo");
  if (const std::optional<std::size_t> spare = numberAfter(machine, "MemAvailable:")) {
    least = std::min(least, (*spare + numberAfter(machine, "SwapFree:").value_or(0)) * kibibyte + freed);
  }
  return least;
}

std::size_t heapInUse() {
#ifdef GIBBSFLOW_GNU_HEAP
  const struct mallinfo2 heap = ::mallinfo2();
  return heap.uordblks + heap.hblkhd;
#else
  return 0;
#endif
}

[[maybe_unused]] constexpr std::size_t hugePage = std::size_t{2} << 20;

void preferHugePages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (std::align(hugePage, hugePage, block, bytes) != nullptr)
    ::madvise(block, bytes - bytes % hugePage, MADV_HUGEPAGE);
#endif
}

void keepHeapInHugePages() {
#ifdef GIBBSFLOW_GNU_HEAP
  constexpr std::size_t reserve = 48 * hugePage;  // only addresses, until they are used
  ::mallopt(M_MMAP_MAX, 0);
  ::mallopt(M_TRIM_THRESHOLD, 2 * reserve);
  char* block = static_cast<char*>(std::malloc(reserve));
  if (block == nullptr) return;
  const std::size_t toBoundary = hugePage - reinterpret_cast<std::uintptr_t>(block) % hugePage;
  ::madvise(block + toBoundary, reserve - hugePage, MADV_HUGEPAGE);
  // The addresses before the first huge page stay taken, so that what follows starts in it.
  [[maybe_unused]] static void* const volatile skipped = std::realloc(block, toBoundary);
#endif
}

bool standardErrorIsTerminal() {
  return ::isatty(STDERR_FILENO) == 1;
}

/// A handler may do next to nothing, so it posts to a thread that asks for the stop.
struct Interruption::Watch {
  static inline sem_t posted;
  static constexpr std::array signals{SIGINT, SIGTERM};

  std::array<struct sigaction, signals.size()> before{};
  std::jthread thread;
};

Interruption::Interruption() : watch_(std::make_unique<Watch>()) {
  ::sem_init(&Watch::posted, 0, 0);
  watch_->thread = std::jthread([this](const std::stop_token& over) {
    while (::sem_wait(&Watch::posted) != 0) continue;
    if (!over.stop_requested()) source_.request_stop();
  });
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { ::sem_post(&Watch::posted); };
  action.sa_flags = SA_RESTART;
  for (std::size_t i = 0; i < Watch::signals.size(); ++i) ::sigaction(Watch::signals[i], &action, &watch_->before[i]);
}

Interruption::~Interruption() {
  for (std::size_t i = 0; i < Watch::signals.size(); ++i) ::sigaction(Watch::signals[i], &watch_->before[i], nullptr);
  watch_->thread.request_stop();
  ::sem_post(&Watch::posted);
  watch_->thread.join();
  ::sem_destroy(&Watch::posted);
}

bool matchesWildcards(const std::string& text, const std::string& pattern) {
  return ::fnmatch(pattern.c_str(), text.c_str(), FNM_CASEFOLD) == 0;
}

}  // namespace os
}  // namespace gibbsflow
