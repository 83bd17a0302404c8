#include "catalog/schema.hpp"

#include "base/format.hpp"
#include "host/file.hpp"

namespace shoebox::catalog {
namespace {

constexpr int application_id = 0x53484258;  // "SHBX"

constexpr std::string_view tables = R"(
CREATE TABLE sources(id INTEGER PRIMARY KEY, path TEXT NOT NULL UNIQUE, size INTEGER, modified_ns INTEGER,
  changed_ns INTEGER, complete INTEGER, images INTEGER, failures INTEGER);
CREATE TABLE failures(source INTEGER, path TEXT, reason TEXT);
CREATE TABLE images(id INTEGER PRIMARY KEY, source INTEGER, path TEXT, format TEXT, filesystem TEXT, label TEXT,
  label_key TEXT, author TEXT, author_key TEXT, size INTEGER, sha256 BLOB, files_sha256 BLOB, damaged INTEGER,
  findings TEXT, details TEXT);
CREATE TABLE files(image INTEGER, number INTEGER, folder TEXT, entry INTEGER, name TEXT, name_key TEXT, type TEXT,
  size INTEGER, load INTEGER, sha256 BLOB, hash_key INTEGER, PRIMARY KEY(image, number)) WITHOUT ROWID;
CREATE INDEX images_by_source ON images(source);
)";

/// Returns false for a database that is still empty.
bool require_known_schema(const Database& database) {
  const std::int64_t version = database.number("PRAGMA user_version");
  const bool ours = database.number("PRAGMA application_id") == application_id;
  if (!ours && version == 0 && database.number("SELECT count(*) FROM sqlite_schema") == 0) return false;
  if (!ours) fail("this database is not a Shoebox catalogue; name another with --catalog");
  if (version > schema_version) {
    fail(
        "the catalogue has version {}, but this Shoebox knows only version {}; upgrade Shoebox, or name another with "
        "--catalog",
        version, schema_version);
  }
  return true;
}

}  // namespace

Database open_for_search(const std::string& path) {
  const auto refuse = [] { fail("there is no catalogue here yet; make one with: shoebox scan FOLDER"); };
  if (!host::file_info(path)) refuse();
  Database database(path, false);
  if (!require_known_schema(database)) refuse();
  return database;
}

Database open_for_scan(const std::string& path) {
  Database database(path, true);
  if (!require_known_schema(database)) {
    database.execute(
        str("PRAGMA synchronous = OFF; BEGIN; {} PRAGMA application_id = {}; PRAGMA user_version = {}; COMMIT;", tables,
            application_id, schema_version));
  }
  database.execute("PRAGMA synchronous = NORMAL; PRAGMA cache_size = -16000");
  return database;
}

void add_search_indexes(Database& database) {
  database.execute(R"(
CREATE INDEX IF NOT EXISTS files_by_name ON files(name_key);
CREATE INDEX IF NOT EXISTS files_by_hash ON files(hash_key);
CREATE INDEX IF NOT EXISTS images_by_hash ON images(sha256);)");
}

std::string default_path() {
  const std::string folder = host::sys::data_folder();
  if (folder.empty()) fail("there is no home folder for the catalogue; name one with --catalog FILE");
  return host::joined(folder, "shoebox/catalog.db");
}

}  // namespace shoebox::catalog
