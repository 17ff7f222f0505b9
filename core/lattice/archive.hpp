#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <iosfwd>
#include <span>
#include <string_view>
#include <vector>

namespace gibbsflow::lattice {

/// A checkpoint, being written or read. One function lists an object's state for both.
class Archive {
 public:
  using Contents = std::function<void(Archive&)>;

  /// `identity` says what is simulated. Both throw InputError; `read` also for a damaged file or another identity.
  static void write(const std::filesystem::path& path, std::string_view identity, const Contents& contents);
  static void read(const std::filesystem::path& path, std::string_view identity, const Contents& contents);

  template <typename Plain>
  void values(std::span<Plain> all) {
    bytes(std::as_writable_bytes(all));
  }
  template <typename Plain>
  void value(Plain& one) {
    values(std::span(&one, 1));
  }
  /// Of any length.
  void list(std::vector<double>& numbers);

 private:
  void bytes(std::span<std::byte> block);

  std::ostream* out_ = nullptr;
  std::istream* in_ = nullptr;
  std::uintmax_t fileSize_ = 0;
  std::uint64_t checksum_ = 0;
};

/// Writes a file too large to hold in memory twice, and puts it in place only when it is whole. Throws InputError.
void writeLargeFile(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);

}  // namespace gibbsflow::lattice
