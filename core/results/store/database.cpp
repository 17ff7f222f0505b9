#include "core/results/store/database.hpp"

#include <fmt/core.h>
#include <sqlite3.h>

#include "core/base/system.hpp"
#include "core/results/reports/report.hpp"

namespace gibbsflow {
namespace {

constexpr int applicationId = 0x47464C57;  // "GFLW"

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
    connection_ = std::make_unique<Connection>(path, access != Access::read);
    const bool isNew = !checkFormat();
    if (isNew && access != Access::create) refuse("this file is empty, and holds no runs");
    if (!isNew) return;
    transaction([this] {
      if (checkFormat()) return;  // another process was quicker
      connection_->sql().exec(schema);
      connection_->sql().exec(
          fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}", applicationId, firstStoreFormat));
    });
  } catch (const SQLite::Exception& error) {
    refuse(explain(error));
  }
}

/// False for an empty file. One statement, so that it sees another process's new schema whole or not at all.
bool Database::checkFormat() {
  SQLite::Statement facts(connection_->sql(),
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

void Database::step(const char* sql, const RowVisitor& visit, const std::function<void(SQLite::Statement&)>& bindAll) {
  try {
    if (connection_->overtaken() && !connection_->inQuery()) {
      auto fresh = std::make_unique<Connection>(path_, false);
      prepared_.clear();
      connection_ = std::move(fresh);
    }
    // Out of the cache while in use, since `visit` may run the same query. If it throws, the statement and its lock go.
    auto entry = prepared_.extract(prepared_.try_emplace(sql, connection_->sql(), sql).first);
    SQLite::Statement& statement = entry.mapped();
    bindAll(statement);
    while (statement.executeStep()) visit(statement);
    statement.reset();
    prepared_.insert(std::move(entry));
    if (connection_->changedUnderneath()) refuse("another program changed the run store while it was read: try again");
  } catch (const SQLite::Exception& error) {
    refuse(explain(error));
  }
}

void Database::transaction(const std::function<void()>& write) {
  if (!connection_->writable()) refuse("this run store cannot be changed: it, or its folder, is read-only");
  try {
    if (!connection_->startLog()) refuse("another program keeps the run store locked");
  } catch (const SQLite::Exception& error) {
    refuse(explain(error));
  }
  execute("BEGIN IMMEDIATE");
  try {
    write();
    execute("COMMIT");
  } catch (...) {
    connection_->sql().tryExec("ROLLBACK");
    throw;
  }
}

void Database::useNewestFormat() {
  try {
    connection_->sql().exec(fmt::format("PRAGMA user_version = {}", storeFormat));
  } catch (const SQLite::Exception& error) {
    refuse(explain(error));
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
