#include "core/lattice/archive.hpp"

#include <cstring>
#include <fstream>

#include "core/base/messages/message.hpp"
#include "core/base/system.hpp"
#include "core/base/system_stream.hpp"

namespace gibbsflow::lattice {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view signature = "gibbsflow lattice checkpoint 1";

[[noreturn]] void refuse(const fs::path& path, const std::string& text) {
  throw InputError("", text, {utf8(path)});
}

/// Whether the next line is this one, without reading more of a strange file than that takes.
bool nextLineIs(std::istream& in, std::string_view line) {
  std::string found(line.size() + 1, '\0');
  in.read(found.data(), std::ssize(found));
  return found.starts_with(line) && found.back() == '\n';
}

}  // namespace

void Archive::write(const fs::path& path, std::string_view identity, const Contents& contents) {
  writeLargeFile(path, [&](std::ostream& out) {
    out << signature << '\n' << identity << '\n';
    Archive archive;
    archive.out_ = &out;
    contents(archive);
    std::uint64_t checksum = archive.checksum_;
    archive.value(checksum);
  });
}

void Archive::read(const fs::path& path, std::string_view identity, const Contents& contents) {
  std::ifstream in(path, std::ios::binary);
  if (!nextLineIs(in, signature))
    refuse(path, "this is not a checkpoint that this version can read; name another file");
  if (!nextLineIs(in, identity)) {
    refuse(path,
           "this is the checkpoint of another simulation; give the options that it was started with, which its "
           "second line shows, or name another file");
  }
  Archive archive;
  archive.in_ = &in;
  archive.fileSize_ = fs::file_size(path);
  contents(archive);
  const std::uint64_t expected = archive.checksum_;
  std::uint64_t stored = 0;
  archive.value(stored);
  if (!in || stored != expected) refuse(path, "the checkpoint is damaged; remove it to start again");
}

void Archive::list(std::vector<double>& numbers) {
  std::uint64_t count = numbers.size();
  value(count);
  if (in_ != nullptr) numbers.resize(count <= fileSize_ / sizeof(double) ? count : 0);
  values(std::span(numbers));
}

void Archive::bytes(std::span<std::byte> block) {
  char* data = reinterpret_cast<char*>(block.data());
  if (in_ != nullptr) in_->read(data, std::ssize(block));
  if (out_ != nullptr) out_->write(data, std::ssize(block));
  constexpr std::uint64_t fnvPrime = 0x100000001b3;
  for (std::size_t at = 0; at < block.size(); at += sizeof(std::uint64_t)) {
    std::uint64_t word = 0;
    std::memcpy(&word, data + at, std::min(sizeof word, block.size() - at));
    checksum_ = (checksum_ ^ word) * fnvPrime;
    checksum_ ^= checksum_ >> 32;
  }
}

void writeLargeFile(const fs::path& path, const std::function<void(std::ostream&)>& write) {
  try {
    os::streamWhole(path, write);
  } catch (const os::HalfWritten& error) {
    refuse(path, "the disk failed, so this file is damaged; the whole of it is in " + utf8(error.wholeCopy));
  } catch (const std::system_error& error) {
    refuse(path, "the file could not be written: " + error.code().message());
  }
}

}  // namespace gibbsflow::lattice
