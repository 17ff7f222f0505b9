#pragma once

#include <array>
#include <filesystem>
#include <memory>
#include <optional>

namespace SQLite {
class Database;
}

namespace gibbsflow {

/// The log, its index and the journal, which SQLite keeps beside a file while it is written.
std::array<std::filesystem::path, 3> companionsOf(const std::filesystem::path& file);

/// Whether this is an SQLite file, or the name of one's companion.
bool belongsToDatabase(const std::filesystem::path& file);

/// An open SQLite file that leaves nothing behind. It has a write-ahead log only from the first write until the last
/// user closes it, since a file in that mode cannot be read without making others beside it, which a read-only folder
/// forbids and which, made by a colleague, lock the owner out. Failures are SQLite::Exception.
class Connection {
 public:
  /// An empty path makes a file that goes with this object.
  Connection(const std::filesystem::path& file, bool toWrite);
  ~Connection();
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;

  SQLite::Database& sql() { return *database_; }
  bool writable() const { return writable_; }
  bool inQuery() const;
  /// With the log, a commit needs no flush to disk and readers never block the writer. False if others keep it locked.
  bool startLog();

  /// A file that was left in write-ahead mode is read without locks. These tell whether a writer has come since it was
  /// opened, and whether that has changed the file itself.
  bool overtaken() const;
  bool changedUnderneath() const;

 private:
  void open(const char* options, int flags);
  void endLog();

  std::filesystem::path file_;
  bool writable_;
  bool logging_ = false;
  std::optional<std::filesystem::file_time_type> unlockedSince_;
  std::unique_ptr<SQLite::Database> database_;
};

}  // namespace gibbsflow
