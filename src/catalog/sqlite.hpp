// A thin, typed layer over SQLite. Values only ever reach SQL as bound parameters.
#pragma once

#include <functional>
#include <list>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

#include "base/bytes.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace shoebox::catalog {

/// Not an Error, so that a scan never mistakes a failing catalogue for one unreadable image.
class DatabaseError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Statement {
 public:
  Statement(sqlite3* database, const std::string& sql);

  /// Starts the statement over with these parameters, which must outlive its steps.
  template <typename... Values>
  Statement& bind(const Values&... values) {
    reset();
    (add(values), ...);
    return *this;
  }
  void add(std::int64_t number);
  void add(const std::optional<int>& number);
  void add(std::string_view text);
  void add(const std::optional<std::string_view>& text);
  void add(const std::string& text) { add(std::string_view(text)); }
  void add(std::nullopt_t null);
  /// An empty one is NULL.
  void add(ByteView blob);

  /// Whether there is another row.
  bool step();
  void reset();

  bool is_null(int column) const;
  std::int64_t number(int column) const;
  std::string text(int column) const;
  ByteView blob(int column) const;

 private:
  std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement_;
  int bound_ = 0;
};

class Database {
 public:
  Database(const std::string& path, bool writable);

  /// Runs any number of statements without parameters.
  void execute(const std::string& sql);
  /// The same, but for work that may be left undone because readers are in the way.
  void try_execute(const std::string& sql);
  /// Prepared once, and found again by the address of its text, which must be a literal.
  Statement& prepared(const char* sql);
  Statement statement(const std::string& sql) const { return {database_.get(), sql}; }
  std::int64_t number(const std::string& sql) const;
  std::int64_t last_row() const;
  /// Makes a function from text to text known to SQL.
  void define(const char* name, std::function<std::string(std::string_view)> function);
  /// Told whenever another program's lock has kept a statement waiting for a while.
  void on_waiting(std::function<void()> waiting);

  template <typename... Values>
  void run(const char* sql, const Values&... values) {
    prepared(sql).bind(values...).step();
  }

 private:
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> database_;
  std::map<const char*, Statement> prepared_;
  std::list<std::function<std::string(std::string_view)>> functions_;
  std::unique_ptr<std::function<void()>> waiting_ = std::make_unique<std::function<void()>>();
};

/// Whether a text matches a pattern as SQL's GLOB has it.
bool matches_glob(const std::string& pattern, const std::string& text);

/// NULL for a text that is the usual one, so that it takes no room.
inline std::optional<std::string_view> unless(std::string_view usual, std::string_view text) {
  return text != usual ? std::optional(text) : std::nullopt;
}

}  // namespace shoebox::catalog
