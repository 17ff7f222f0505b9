#pragma once

#include <SQLiteCpp/Database.h>
#include <SQLiteCpp/Statement.h>

#include <map>

#include "core/results/store/connection.hpp"
#include "core/results/store/run_store.hpp"

namespace gibbsflow {

/// A store has the first until it gets a run in time, so that older programs can read it for as long as possible.
inline constexpr int firstStoreFormat = 1;
inline constexpr int storeFormat = 2;

/// A connection to a run store, whose schema it has checked or made.
class Database {
 public:
  using RowVisitor = std::function<void(const SQLite::Statement&)>;

  Database(const std::filesystem::path& path, RunStore::Access access);

  /// Runs `sql`, which is a literal, with the values bound to its question marks. Returns the rows changed.
  template <typename... Values>
  int execute(const char* sql, const Values&... values) {
    query(sql, {}, values...);
    return connection_->sql().getChanges();
  }

  template <typename... Values>
  void query(const char* sql, const RowVisitor& visit, const Values&... values) {
    step(sql, visit, [&]([[maybe_unused]] SQLite::Statement& statement) {
      [[maybe_unused]] int index = 0;
      (bind(statement, ++index, values), ...);
    });
  }

  /// All or nothing. Waits for other writers.
  void transaction(const std::function<void()>& write);
  /// Within a transaction.
  void useNewestFormat();
  RunId lastInserted() const { return connection_->sql().getLastInsertRowid(); }
  [[noreturn]] void refuse(const std::string& text) const;

  struct Bytes {
    const std::string& bytes;
  };

 private:
  static void bind(SQLite::Statement& statement, int index, std::integral auto number) {
    statement.bind(index, static_cast<std::int64_t>(number));
  }
  static void bind(SQLite::Statement& statement, int index, const std::string& text) { statement.bind(index, text); }
  static void bind(SQLite::Statement& statement, int index, const Bytes& blob);
  static void bind(SQLite::Statement& statement, int index, const Value& cell);

  void step(const char* sql, const RowVisitor& visit, const std::function<void(SQLite::Statement&)>& bindAll);
  bool checkFormat();

  std::filesystem::path path_;
  std::unique_ptr<Connection> connection_;
  std::map<const char*, SQLite::Statement> prepared_;
};

}  // namespace gibbsflow
