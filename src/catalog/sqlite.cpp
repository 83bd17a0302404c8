#include "catalog/sqlite.hpp"

#include <sqlite3.h>

#include "host/process.hpp"

namespace shoebox::catalog {
namespace {

constexpr int nap_ms = 10;
constexpr int naps_before_telling = 50;
constexpr int most_naps = 3000;

int wait_for_lock(void* waiting, int naps) {
  const auto& tell = *static_cast<std::function<void()>*>(waiting);
  if (naps == naps_before_telling && tell) tell();
  sqlite3_sleep(nap_ms);
  return naps < most_naps && !host::interrupted() ? 1 : 0;
}

void require_ok(sqlite3* database, int status) {
  if (status != SQLITE_OK)
    throw DatabaseError(std::string("the catalogue cannot be used: ") + sqlite3_errmsg(database));
}

using TextFunction = std::function<std::string(std::string_view)>;

/// No exception may pass through SQLite.
void call_function(sqlite3_context* context, int /*count*/, sqlite3_value** arguments) {
  const auto* const text = static_cast<const char*>(sqlite3_value_blob(*arguments));
  try {
    const std::string result = (*static_cast<TextFunction*>(sqlite3_user_data(context)))(
        {text, static_cast<std::size_t>(sqlite3_value_bytes(*arguments))});
    sqlite3_result_text64(context, result.c_str(), result.size(), SQLITE_TRANSIENT, SQLITE_UTF8);
  } catch (const std::exception& error) {
    sqlite3_result_error(context, error.what(), -1);
  }
}

}  // namespace

Statement::Statement(sqlite3* database, const std::string& sql) : statement_(nullptr, sqlite3_finalize) {
  sqlite3_stmt* made = nullptr;
  require_ok(database, sqlite3_prepare_v2(database, sql.c_str(), -1, &made, nullptr));
  statement_.reset(made);
}

void Statement::add(std::int64_t number) {
  require_ok(sqlite3_db_handle(statement_.get()), sqlite3_bind_int64(statement_.get(), ++bound_, number));
}

void Statement::add(std::nullopt_t /*null*/) {
  sqlite3_bind_null(statement_.get(), ++bound_);
}

void Statement::add(const std::optional<int>& number) {
  number ? add(std::int64_t{*number}) : add(std::nullopt);
}

void Statement::add(const std::optional<std::string_view>& text) {
  text ? add(*text) : add(std::nullopt);
}

void Statement::add(std::string_view text) {
  require_ok(sqlite3_db_handle(statement_.get()),
             sqlite3_bind_text(statement_.get(), ++bound_, text.empty() ? "" : text.data(),
                               static_cast<int>(text.size()), SQLITE_STATIC));
}

void Statement::add(ByteView blob) {
  require_ok(sqlite3_db_handle(statement_.get()),
             sqlite3_bind_blob(statement_.get(), ++bound_, blob.empty() ? nullptr : blob.data(),
                               static_cast<int>(blob.size()), SQLITE_STATIC));
}

bool Statement::step() {
  const int status = sqlite3_step(statement_.get());
  if (status != SQLITE_ROW && status != SQLITE_DONE) require_ok(sqlite3_db_handle(statement_.get()), status);
  return status == SQLITE_ROW;
}

void Statement::reset() {
  sqlite3_reset(statement_.get());
  bound_ = 0;
}

bool Statement::is_null(int column) const {
  return sqlite3_column_type(statement_.get(), column) == SQLITE_NULL;
}

std::int64_t Statement::number(int column) const {
  return sqlite3_column_int64(statement_.get(), column);
}

std::string Statement::text(int column) const {
  return std::string(blob(column).chars());
}

ByteView Statement::blob(int column) const {
  const auto* const data = static_cast<const Byte*>(sqlite3_column_blob(statement_.get(), column));
  return {data, static_cast<std::size_t>(sqlite3_column_bytes(statement_.get(), column))};
}

Database::Database(const std::string& path, bool writable) : database_(nullptr, sqlite3_close_v2) {
  sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);  // its lock costs a tenth of an insert
  sqlite3* opened = nullptr;
  // Even a reader must be able to roll back what a killed scan left. SQLite falls back to read-only by itself.
  const int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX | (writable ? SQLITE_OPEN_CREATE : 0);
  const int status = sqlite3_open_v2(host::sys::native_path(path).c_str(), &opened, flags, nullptr);
  database_.reset(opened);
  require_ok(opened, status);
  sqlite3_busy_handler(opened, wait_for_lock, waiting_.get());
  sqlite3_db_config(opened, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);
}

void Database::execute(const std::string& sql) {
  require_ok(database_.get(), sqlite3_exec(database_.get(), sql.c_str(), nullptr, nullptr, nullptr));
}

void Database::try_execute(const std::string& sql) {
  sqlite3_busy_handler(database_.get(), nullptr, nullptr);
  sqlite3_exec(database_.get(), sql.c_str(), nullptr, nullptr, nullptr);
  sqlite3_busy_handler(database_.get(), wait_for_lock, waiting_.get());
}

Statement& Database::prepared(const char* sql) {
  const auto found = prepared_.find(sql);
  return found != prepared_.end() ? found->second : prepared_.emplace(sql, statement(sql)).first->second;
}

std::int64_t Database::number(const std::string& sql) const {
  Statement query = statement(sql);
  return query.step() ? query.number(0) : 0;
}

std::int64_t Database::last_row() const {
  return sqlite3_last_insert_rowid(database_.get());
}

void Database::on_waiting(std::function<void()> waiting) {
  *waiting_ = std::move(waiting);
}

void Database::define(const char* name, TextFunction function) {
  TextFunction& kept = functions_.emplace_back(std::move(function));
  require_ok(database_.get(),
             sqlite3_create_function(database_.get(), name, 1, SQLITE_UTF8, &kept, call_function, nullptr, nullptr));
}

bool matches_glob(const std::string& pattern, const std::string& text) {
  return sqlite3_strglob(pattern.c_str(), text.c_str()) == 0;
}

}  // namespace shoebox::catalog
