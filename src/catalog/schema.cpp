#include "catalog/schema.hpp"

#include "base/format.hpp"
#include "catalog/details.hpp"
#include "catalog/migration.hpp"
#include "host/file.hpp"
#include "host/process.hpp"

namespace shoebox::catalog {
namespace {

constexpr int application_id = 0x53484258;  // "SHBX"

constexpr std::string_view source_tables = R"(
CREATE TABLE sources(id INTEGER PRIMARY KEY, path TEXT NOT NULL UNIQUE, size INTEGER, modified_ns INTEGER,
  changed_ns INTEGER, complete INTEGER, images INTEGER, failures INTEGER, has_text INTEGER DEFAULT 0);
CREATE TABLE failures(source INTEGER, path TEXT, reason TEXT);
)";

constexpr std::string_view image_tables = R"(
CREATE TABLE image_rows(id INTEGER PRIMARY KEY, source INTEGER, is_inside INTEGER, path TEXT, format TEXT,
  filesystem TEXT, label TEXT, label_key TEXT, author TEXT, author_key TEXT, size INTEGER, sha256 BLOB,
  files_sha256 BLOB, damaged INTEGER, file_count INTEGER, first_file INTEGER, entries INTEGER, findings TEXT,
  details TEXT);
CREATE INDEX image_rows_by_source ON image_rows(source);
CREATE TABLE file_rows(id INTEGER PRIMARY KEY, image INTEGER, number INTEGER, folder TEXT, entry INTEGER, name TEXT,
  name_key TEXT, type TEXT, size INTEGER, load INTEGER, sha256 BLOB, hash_key INTEGER, records_sha256 BLOB, kind TEXT,
  text INTEGER);
CREATE INDEX files_by_records ON file_rows(records_sha256) WHERE records_sha256 NOT NULL;
CREATE INDEX files_by_kind ON file_rows(kind) WHERE kind NOT NULL;
CREATE INDEX files_by_text ON file_rows(text) WHERE text NOT NULL;
CREATE TABLE name_blocks(first_file INTEGER PRIMARY KEY, last_file INTEGER, keys TEXT);
CREATE TABLE texts(id INTEGER PRIMARY KEY, sha256 BLOB UNIQUE, body TEXT);
CREATE VIRTUAL TABLE text_index USING fts5(words, content = '', columnsize = 0, tokenize = ascii);
)";

/// The rows with all that they leave out to save room.
std::string views() {
  return str(R"(
CREATE VIEW images AS SELECT image_rows.id, source, iif(is_inside, sources.path, '') || image_rows.path AS path, format,
  filesystem, label, coalesce(label_key, lower(label)) AS label_key, author,
  coalesce(author_key, lower(author)) AS author_key, image_rows.size, sha256, files_sha256, damaged, findings,
  {} AS details, file_count, first_file, entries FROM image_rows CROSS JOIN sources ON sources.id = source;
CREATE VIEW files AS SELECT image, number, folder, entry, coalesce(name, name_key) AS name, name_key, type, size, load,
  sha256, hash_key, records_sha256, kind, text, id FROM file_rows;
PRAGMA user_version = {};
)",
             spelled_out_details(), schema_version);
}

constexpr std::string_view views_of_version_1 = R"(
CREATE TEMP VIEW images AS SELECT *,
  (SELECT count(*) FROM main.files WHERE image = id AND type <> 'dir') AS file_count FROM main.images;
CREATE TEMP VIEW files AS SELECT *, NULL AS records_sha256, NULL AS kind, NULL AS text FROM main.files;
)";

/// In one transaction, so that after any interruption the catalogue is wholly of one version or of the other.
void migrate(Database& database) {
  database.execute(str("PRAGMA synchronous = FULL; BEGIN IMMEDIATE; {}", image_tables));
  copy_version_1(database);
  database.execute(
      str("ALTER TABLE sources ADD has_text INTEGER DEFAULT 0; DROP TABLE files; DROP TABLE images; {}", views()));
  add_search_indexes(database);
  database.execute("COMMIT");
  host::note_change();
  database.try_execute("VACUUM");  // it only gives the old tables' room back
}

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
  if (!is_current(database)) database.execute(std::string(views_of_version_1));
  return database;
}

Database open_for_scan(const std::string& path) {
  Database database(path, true);
  if (!require_known_schema(database)) {
    database.execute(str("PRAGMA synchronous = OFF; BEGIN; {}{}{} PRAGMA application_id = {}; COMMIT;", source_tables,
                         image_tables, views(), application_id));
  }
  database.execute("PRAGMA cache_size = -16000");
  if (!is_current(database)) migrate(database);
  database.execute("PRAGMA synchronous = NORMAL");
  return database;
}

bool is_current(const Database& database) {
  return database.number("PRAGMA user_version") == schema_version;
}

std::string caution_about_age(const Database& database) {
  const std::string old = str("abs(complete) < {} AND (images > 0 OR complete <= 0)", reader_version);
  if (database.number(str("SELECT EXISTS (SELECT 1 FROM sources WHERE {})", old)) == 0) return "";
  return "some images were scanned before kinds and the records of GEOS files were noted; scan them again";
}

void add_search_indexes(Database& database) {
  database.execute(R"(
CREATE INDEX IF NOT EXISTS files_by_name ON file_rows(name_key);
CREATE INDEX IF NOT EXISTS files_by_hash ON file_rows(hash_key);
CREATE INDEX IF NOT EXISTS images_by_hash ON image_rows(substr(sha256, 1, 4));)");
  if (database.number("SELECT count(*) FROM (SELECT 1 FROM texts LIMIT 1)") > 0)
    database.execute("CREATE INDEX IF NOT EXISTS sources_without_text ON sources(images) WHERE NOT has_text");
}

std::string default_path() {
  const std::string folder = host::sys::data_folder();
  if (folder.empty()) fail("there is no home folder for the catalogue; name one with --catalog FILE");
  return host::joined(folder, "shoebox/catalog.db");
}

}  // namespace shoebox::catalog
