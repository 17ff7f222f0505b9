#include "core/results/store/connection.hpp"

#include <SQLiteCpp/Database.h>
#include <fmt/core.h>
#include <sqlite3.h>

#include <algorithm>
#include <thread>

#include "core/base/system.hpp"

namespace gibbsflow {
namespace {

namespace fs = std::filesystem;

constexpr std::chrono::milliseconds patience = std::chrono::minutes(2);
constexpr std::array<std::string_view, 3> companionSuffixes{"-wal", "-shm", "-journal"};

bool isThere(const fs::path& file) {
  std::error_code unknown;
  return fs::exists(file, unknown);
}

fs::file_time_type lastWritten(const fs::path& file) {
  std::error_code unknown;
  return fs::last_write_time(file, unknown);
}

/// As SQLite does, which keeps the companions beside a link's target.
fs::path followed(const fs::path& file) {
  try {
    return os::realPath(file);
  } catch (const std::system_error&) {
    return file;
  }
}

std::string uriOf(const fs::path& file, std::string_view options) {
  std::string uri = "file:";
  for (const char c : portableUtf8(file)) {
    uri += c == '%' || c == '?' || c == '#' ? fmt::format("%{:02X}", static_cast<int>(c)) : std::string(1, c);
  }
  return fmt::format("{}?{}", uri, options);
}

struct Header {
  bool isSqlite = false;
  bool writeAhead = false;
};

/// Through SQLite's own handle, since closing another would drop every lock that this process has on the file.
Header headerOf(SQLite::Database& database) {
  constexpr std::string_view magic = "SQLite format 3";
  constexpr std::size_t readVersion = 19;
  std::array<char, readVersion + 1> bytes{};
  sqlite3_file* file = nullptr;
  sqlite3_file_control(database.getHandle(), "main", SQLITE_FCNTL_FILE_POINTER, static_cast<void*>(&file));
  if (file != nullptr && file->pMethods != nullptr) file->pMethods->xRead(file, bytes.data(), bytes.size(), 0);
  const bool isSqlite = std::string_view(bytes.data(), magic.size()) == magic;
  return {isSqlite, isSqlite && bytes[readVersion] == 2};
}

bool isSqlite(const fs::path& file) {
  if (std::error_code unknown; !fs::is_regular_file(file, unknown)) return false;
  try {
    SQLite::Database database(utf8(file), SQLite::OPEN_READONLY);
    return headerOf(database).isSqlite;
  } catch (const SQLite::Exception&) {
    return false;
  }
}

}  // namespace

std::array<fs::path, 3> companionsOf(const fs::path& file) {
  std::array<fs::path, 3> companions;
  std::ranges::transform(companionSuffixes, companions.begin(),
                         [real = followed(file)](std::string_view suffix) { return fs::path(real) += suffix; });
  return companions;
}

bool belongsToDatabase(const fs::path& file) {
  const std::string name = utf8(followed(file));
  return isSqlite(pathFromUtf8(name)) || std::ranges::any_of(companionSuffixes, [&](std::string_view suffix) {
           return name.ends_with(suffix) && isSqlite(pathFromUtf8(name.substr(0, name.size() - suffix.size())));
         });
}

Connection::Connection(const fs::path& file, bool toWrite)
    : file_(file.empty() ? file : followed(file)),
      writable_(file.empty() || (os::mayWrite(file_.parent_path()) && (!isThere(file_) || os::mayWrite(file_)))) {
  // Readers open for writing too where they may, since only then is the log of a killed writer folded back in.
  if (writable_) {
    open("", SQLite::OPEN_READWRITE | (toWrite ? SQLite::OPEN_CREATE : 0));
  } else {
    open("readonly_shm=1", SQLite::OPEN_READONLY);
  }
  if ((writable_ && toWrite) || !headerOf(*database_).writeAhead) return;
  const auto [log, index, journal] = companionsOf(file_);
  if (isThere(log) && (writable_ || isThere(index))) return;

  writable_ = false;
  unlockedSince_ = lastWritten(file_);
  if (!isThere(log)) {
    open("immutable=1", SQLite::OPEN_READONLY);
    return;
  }
  // A log that was copied without its index, which is then built in memory.
  open(fmt::format("vfs={}", os::sqliteWithoutLocks).c_str(), SQLite::OPEN_READONLY);
  sqlite3_db_config(database_->getHandle(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
  database_->exec("PRAGMA locking_mode = EXCLUSIVE");
}

Connection::~Connection() {
  try {
    if (writable_ && !file_.empty()) endLog();
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): nothing is lost, and the next writer tries again
  }
}

void Connection::open(const char* options, int flags) {
  database_ = std::make_unique<SQLite::Database>(file_.empty() ? std::string() : uriOf(file_, options),
                                                 flags | SQLite::OPEN_URI, static_cast<int>(patience.count()));
}

bool Connection::inQuery() const {
  return sqlite3_txn_state(database_->getHandle(), nullptr) != SQLITE_TXN_NONE;
}

bool Connection::startLog() {
  if (logging_) return true;
  // SQLite does not wait for the lock that the switch needs. The read makes the log, and keeps others from ending it.
  constexpr std::chrono::milliseconds pause{10};
  constexpr const char* start = "PRAGMA journal_mode = WAL; PRAGMA schema_version";
  for (auto left = patience; database_->tryExec(start) == SQLITE_BUSY; left -= pause) {
    if (left <= pause) return false;
    std::this_thread::sleep_for(pause);
  }
  database_->exec("PRAGMA synchronous = NORMAL");
  database_->exec("PRAGMA cache_size = -512");  // KiB; cases are appended, so more would only grow with the run
  if (!file_.empty()) {
    for (const fs::path& companion : companionsOf(file_)) os::giveSameGroup(companion, file_);
  }
  logging_ = true;
  return true;
}

/// Only the last user succeeds. Two that close at once can each fail for the other, and the later then removes the log
/// but leaves the mode, so it tries again.
void Connection::endLog() {
  constexpr int attempts = 5;
  for (int attempt = 0; attempt < attempts && headerOf(*database_).writeAhead; ++attempt) {
    database_->setBusyTimeout(0);
    if (database_->tryExec("PRAGMA schema_version; PRAGMA journal_mode = DELETE") == SQLITE_OK) return;
    database_.reset();
    if (isThere(companionsOf(file_).front())) return;
    open("", SQLite::OPEN_READWRITE);
  }
}

bool Connection::overtaken() const {
  return unlockedSince_ && (changedUnderneath() || isThere(companionsOf(file_)[1]));
}

bool Connection::changedUnderneath() const {
  return unlockedSince_ && lastWritten(file_) != *unlockedSince_;
}

}  // namespace gibbsflow
