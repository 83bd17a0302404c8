#include "catalog/store.hpp"

#include "host/output_folder.hpp"
#include "host/safe_write.hpp"

namespace shoebox::catalog {
namespace {

constexpr std::chrono::milliseconds commit_interval{500};

std::string lock_path(const std::string& catalogue) {
  host::make_folders(host::parent_of(catalogue));
  return host::companion_of(host::file_info(catalogue) ? host::real_path(catalogue) : catalogue, "scan");
}

}  // namespace

Store::ScanLock::ScanLock(const std::string& catalogue, const std::function<void()>& waiting)
    : path_(lock_path(catalogue)), lock_(path_, host::sys::Access::create_or_update, waiting) {}

Store::ScanLock::~ScanLock() {
  static_cast<void>(host::sys::remove(path_));
}

Store::Store(const std::string& path, const std::function<void()>& waiting)
    : lock_(path, waiting), database_(open_for_scan(path)) {
  database_.on_waiting(waiting);
  database_.execute("BEGIN");  // one read lock for all the look-ups of a rescan
  was_empty_ = database_.number("SELECT EXISTS (SELECT 1 FROM sources)") == 0;
}

std::optional<KnownSource> Store::find_source(const std::string& path, const host::FileInfo& info) {
  if (was_empty_) return std::nullopt;
  Statement& query = database_.prepared(
      "SELECT id, size = ?2 AND modified_ns = ?3 AND changed_ns = ?4 AND abs(complete) >= ?5, complete > 0, "
      "images, failures, has_text FROM sources WHERE path = ?1");
  if (!query.bind(path, info.size, info.modified_ns, info.changed_ns, reader_version).step()) return std::nullopt;
  const KnownSource known{query.number(0), query.number(1) != 0, query.number(2) != 0,
                          query.number(3), query.number(4),      query.number(5) != 0};
  query.reset();
  return known;
}

std::vector<std::pair<std::string, std::string>> Store::failures_of(std::int64_t source) {
  std::vector<std::pair<std::string, std::string>> failures;
  Statement& query = database_.prepared("SELECT path, reason FROM failures WHERE source = ?").bind(source);
  while (query.step()) failures.emplace_back(query.text(0), query.text(1));
  return failures;
}

std::unordered_set<std::size_t> Store::recorded_paths(std::int64_t source) {
  std::unordered_set<std::size_t> paths;
  Statement& query = database_.prepared("SELECT path FROM images WHERE source = ?").bind(source);
  while (query.step()) paths.insert(std::hash<std::string>()(query.text(0)));
  return paths;
}

std::vector<std::int64_t> Store::sources_under(const std::string& path) {
  const std::string first = host::joined(path, "");
  const std::string after = first.substr(0, first.size() - 1) + "0";  // the character after the slash
  std::vector<std::int64_t> ids;
  Statement& query =
      database_.prepared("SELECT id FROM sources WHERE path = ? OR (path >= ? AND path < ?)").bind(path, first, after);
  while (query.step()) ids.push_back(query.number(0));
  return ids;
}

std::int64_t Store::forget(std::int64_t source) {
  begin();
  forgot_ = true;
  const std::int64_t count = images_.remove(source);
  database_.run("DELETE FROM failures WHERE source = ?", source);
  database_.run("DELETE FROM sources WHERE id = ?", source);
  return count;
}

std::int64_t Store::add_source(const std::string& path, const host::FileInfo& info, bool has_text) {
  begin();
  database_.run("INSERT INTO sources VALUES(NULL, ?, ?, ?, ?, ?, 0, 0, ?)", path, info.size, info.modified_ns,
                info.changed_ns, -reader_version, std::int64_t{has_text});
  return database_.last_row();
}

void Store::resume_source(std::int64_t source) {
  begin();
  database_.run("DELETE FROM failures WHERE source = ?", source);
}

void Store::add_image(std::int64_t source, const std::string& source_path, const ImageRecord& image) {
  begin();
  images_.add(source, source_path, image);
}

void Store::add_failure(std::int64_t source, const std::string& path, const std::string& reason) {
  begin();
  database_.run("INSERT INTO failures VALUES(?, ?, ?)", source, path, reason);
}

void Store::complete_source(std::int64_t source, std::int64_t images, std::int64_t failures) {
  begin();
  database_.run("UPDATE sources SET complete = ?, images = ?, failures = ? WHERE id = ?", reader_version, images,
                failures, source);
}

/// The write-ahead log lets searches run during a scan. A rescan that changes nothing never starts one.
void Store::begin() {
  if (began_) return;
  if (!std::exchange(changed_, true)) database_.execute("COMMIT; PRAGMA journal_mode = WAL");
  database_.execute("BEGIN IMMEDIATE");
  began_ = std::chrono::steady_clock::now();
}

void Store::commit() {
  images_.flush();
  if (began_ || !changed_) database_.execute("COMMIT");
  if (began_) host::note_change();
  began_.reset();
}

void Store::commit_now_and_then() {
  if (began_ && std::chrono::steady_clock::now() - *began_ > commit_interval) commit();
}

void Store::finish(bool whole) {
  if (forgot_) {
    begin();
    images_.sweep();
  }
  commit();
  if (whole) add_search_indexes(database_);
  // At rest the catalogue is one plain file, which opens sooner and can lie on read-only media.
  database_.try_execute("PRAGMA journal_mode = DELETE");
}

}  // namespace shoebox::catalog
