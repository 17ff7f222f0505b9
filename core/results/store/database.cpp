#include "core/results/store/database.hpp"

#include <fmt/core.h>
#include <sqlite3.h>

#include <thread>

#include "core/base/system.hpp"
#include "core/results/reports/report.hpp"

namespace gibbsflow {
namespace {

constexpr int applicationId = 0x47464C57;  // "GFLW"
constexpr std::chrono::milliseconds patience = std::chrono::minutes(2);

// docs/run-store.md describes each column.
constexpr const char* schema = R"(
CREATE TABLE runs (
  id INTEGER PRIMARY KEY, fingerprint TEXT NOT NULL UNIQUE, name TEXT NOT NULL, type TEXT NOT NULL,
  status TEXT NOT NULL, started TEXT NOT NULL, program TEXT NOT NULL, project_path TEXT NOT NULL,
  project TEXT NOT NULL, study TEXT NOT NULL, planned_cases INTEGER NOT NULL, findings TEXT NOT NULL);
CREATE TABLE tags (
  run INTEGER NOT NULL REFERENCES runs, position INTEGER NOT NULL, role TEXT NOT NULL, tag TEXT NOT NULL,
  unit TEXT NOT NULL, PRIMARY KEY (run, position)) WITHOUT ROWID;
CREATE TABLE axes (
  run INTEGER NOT NULL REFERENCES runs, position INTEGER NOT NULL, start REAL NOT NULL, stop REAL NOT NULL,
  count INTEGER NOT NULL CHECK (count > 0), logarithmic INTEGER NOT NULL, PRIMARY KEY (run, position)) WITHOUT ROWID;
CREATE TABLE cases (
  run INTEGER NOT NULL REFERENCES runs, number INTEGER NOT NULL, status TEXT NOT NULL, warnings TEXT NOT NULL,
  PRIMARY KEY (run, number)) WITHOUT ROWID;
CREATE TABLE cells (
  run INTEGER NOT NULL REFERENCES runs, number INTEGER NOT NULL, position INTEGER NOT NULL, value NOT NULL,
  PRIMARY KEY (run, number, position)) WITHOUT ROWID;
CREATE TABLE files (run INTEGER NOT NULL REFERENCES runs, tag TEXT NOT NULL, name TEXT NOT NULL, bytes BLOB NOT NULL);
CREATE VIEW results AS
  SELECT run, number, status, role, tag, value, unit FROM cases JOIN cells USING (run, number) JOIN tags USING (run, position);
)";

constexpr const char* notSqlite = "this is not a run store, nor any SQLite file; it was left as it is";

std::string explain(const SQLite::Exception& error) {
  if (error.getErrorCode() == SQLITE_NOTADB) return notSqlite;
  return fmt::format("cannot use the run store: {}", error.what());
}

}  // namespace

Database::Database(const std::filesystem::path& path, RunStore::Access access) : path_(path) {
  using Access = RunStore::Access;
  std::error_code unknown;
  if (access != Access::create && !std::filesystem::exists(path, unknown)) refuse("there is no such file");
  checkFolderOf(path);
  if (std::filesystem::file_size(path, unknown) == 1) refuse(notSqlite);  // SQLite would take it for an empty one
  try {
    // An absolute name cannot be one of SQLite's special ones. Readers open for writing too where they may, since
    // only then is the log of a killed writer folded back into the file.
    connection_ = std::make_unique<SQLite::Database>(
        path.empty() ? std::string() : utf8(std::filesystem::absolute(path)),
        SQLite::OPEN_READWRITE | (access == Access::create ? SQLite::OPEN_CREATE : 0),
        static_cast<int>(patience.count()));
    const bool isNew = !checkFormat();
    if (isNew && access != Access::create) refuse("this file is empty, and holds no runs");
    if (access == Access::read) return;
    useWriteAheadLog();
    if (!isNew) return;
    transaction([this] {
      if (checkFormat()) return;  // another process was quicker
      connection_->exec(schema);
      connection_->exec(
          fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}", applicationId, storeFormat));
    });
  } catch (const SQLite::Exception& error) {
    refuse(explain(error));
  }
}

/// False for an empty file. One statement, so that it sees another process's new schema whole or not at all.
bool Database::checkFormat() {
  SQLite::Statement facts(*connection_,
                          "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master) "
                          "FROM pragma_application_id, pragma_user_version");
  facts.executeStep();
  if (facts.getColumn(0).getInt() == 0 && facts.getColumn(2).getInt() == 0) return false;
  if (facts.getColumn(0).getInt() != applicationId) {
    refuse("this SQLite file is not a run store; it was left as it is");
  }
  if (const int format = facts.getColumn(1).getInt(); format > storeFormat) {
    refuse(fmt::format("this run store has format {}, and this program reads up to {}: upgrade gibbsflow", format,
                       storeFormat));
  }
  return true;
}

/// With the log, a commit needs no flush to disk and readers never block the writer. SQLite does not wait for the lock
/// that the switch needs, so that is done here.
void Database::useWriteAheadLog() {
  constexpr std::chrono::milliseconds pause{10};
  for (auto left = patience; connection_->tryExec("PRAGMA journal_mode = WAL") == SQLITE_BUSY; left -= pause) {
    if (left <= pause) refuse("another program keeps the run store locked");
    std::this_thread::sleep_for(pause);
  }
  connection_->exec("PRAGMA synchronous = NORMAL");
  connection_->exec("PRAGMA cache_size = -512");  // KiB; cases are appended, so more would only grow with the run
}

void Database::step(const char* sql, const RowVisitor& visit, const std::function<void(SQLite::Statement&)>& bindAll) {
  try {
    // Out of the cache while in use, since `visit` may run the same query. If it throws, the statement and its lock go.
    auto entry = prepared_.extract(prepared_.try_emplace(sql, *connection_, sql).first);
    SQLite::Statement& statement = entry.mapped();
    bindAll(statement);
    while (statement.executeStep()) visit(statement);
    statement.reset();
    prepared_.insert(std::move(entry));
  } catch (const SQLite::Exception& error) {
    refuse(explain(error));
  }
}

void Database::transaction(const std::function<void()>& write) {
  execute("BEGIN IMMEDIATE");
  try {
    write();
    execute("COMMIT");
  } catch (...) {
    connection_->tryExec("ROLLBACK");
    throw;
  }
}

void Database::bind(SQLite::Statement& statement, int index, const Bytes& blob) {
  statement.bind(index, blob.bytes.data(), static_cast<int>(blob.bytes.size()));
}

void Database::bind(SQLite::Statement& statement, int index, const Value& cell) {
  if (cell.isNumber()) {
    statement.bind(index, cell.number());
  } else {
    statement.bind(index, cell.text());
  }
}

void Database::refuse(const std::string& text) const {
  throw InputError("", text, {utf8(path_)});
}

}  // namespace gibbsflow
