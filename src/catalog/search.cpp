#include "catalog/search.hpp"

#include <set>

#include "catalog/record.hpp"
#include "catalog/schema.hpp"
#include "host/collection.hpp"

namespace shoebox::catalog {
namespace {

/// Hands a query's rows to `sink` only once the catalogue is let go of, so that a slow reader blocks no scan.
/// A few wait in memory, and many in a temporary table.
bool deliver(const Database& database, const std::string& sql, const std::function<void(Statement&)>& bind,
             Value (*row_of)(const Statement&), const RowSink& sink) {
  constexpr std::size_t few = 500;
  std::vector<Value> rows;
  {
    Statement query = database.statement(sql);
    for (bind(query); rows.size() <= few && query.step();) rows.push_back(row_of(query));
  }
  if (rows.size() <= few) return std::all_of(rows.begin(), rows.end(), sink);

  database.statement("DROP TABLE IF EXISTS temp.found").step();
  Statement copy = database.statement("CREATE TEMP TABLE found AS " + sql);
  bind(copy);
  copy.step();
  Statement waiting = database.statement("SELECT * FROM temp.found ORDER BY rowid");
  while (waiting.step()) {
    if (!sink(row_of(waiting))) return false;
  }
  return true;
}

/// A WHERE clause and its parameters.
class Conditions {
 public:
  void add(std::string_view clause) { clauses_.emplace_back(clause); }
  void equal(std::string_view column, std::string text) {
    add(str("{} = ?", column));
    texts_.push_back(std::move(text));
  }

  /// `anywhere` lets plain words match inside a longer text, as in "Rob Hubbard & Ben Daglish".
  void like(std::string_view column, const std::string& pattern, bool anywhere) {
    const bool has_wildcards = pattern.find_first_of("*?") != std::string::npos;
    const std::string glob = key_pattern(pattern);
    add(str("{} GLOB ?", column));
    texts_.push_back(has_wildcards || !anywhere ? glob : "*" + glob + "*");
  }

  std::string clause() const { return clauses_.empty() ? "1" : join(clauses_, " AND "); }
  void bind(Statement& statement) const {
    for (const std::string& text : texts_) statement.add(text);
  }

 private:
  std::vector<std::string> clauses_;
  std::vector<std::string> texts_;
};

Conditions image_conditions(const Query& query) {
  Conditions conditions;
  if (query.label) conditions.like("label_key", *query.label, true);
  if (query.author) conditions.like("author_key", *query.author, true);
  if (query.format) conditions.equal("format", std::string(format_named(*query.format).name));
  if (query.damaged) conditions.add("damaged");
  return conditions;
}

Value file_row(const Statement& found) {
  Value row;
  row.set("path", found.text(0)).set("index", found.number(1)).set("name", found.text(2));
  row.set("type", found.text(3)).set("size", found.number(4));
  if (!found.is_null(5)) row.set("load", Value::address(found.number(5)));
  return row.set("sha256", hex(found.blob(6))).set("format", found.text(7)).set("label", found.text(8));
}

Value image_row(const Statement& found) {
  Value row;
  row.set("path", found.text(0)).set("format", found.text(1)).set("label", found.text(2)).set("author", found.text(3));
  return row.set("size", found.number(4)).set("sha256", hex(found.blob(5))).set("damaged", found.number(6) != 0);
}

bool find_files(const Database& database, const Query& query, const host::Sha256* content, const RowSink& sink) {
  Conditions conditions = image_conditions(query);
  if (query.name) conditions.like("name_key", *query.name, false);
  if (query.type) conditions.equal("type", lower_case(*query.type));
  if (content != nullptr) conditions.add("hash_key = ? AND files.sha256 = ?");

  const auto bind = [&](Statement& statement) {
    conditions.bind(statement);
    if (content == nullptr) return;
    statement.add(hash_key(*content));
    statement.add(ByteView(*content));
  };
  return deliver(database,
                 str("SELECT path || folder, entry, name, type, files.size, load, files.sha256, format, label "
                     "FROM files JOIN images ON id = image WHERE {} ORDER BY path, number",
                     conditions.clause()),
                 bind, file_row, sink);
}

bool find_images(const Database& database, const Query& query, const host::Sha256* content, const RowSink& sink) {
  Conditions conditions = image_conditions(query);
  if (content != nullptr) conditions.add("sha256 = ?");

  const auto bind = [&](Statement& statement) {
    conditions.bind(statement);
    if (content != nullptr) statement.add(ByteView(*content));
  };
  return deliver(database,
                 str("SELECT path, format, label, author, size, sha256, damaged FROM images WHERE {} ORDER BY path",
                     conditions.clause()),
                 bind, image_row, sink);
}

/// Gathers rows of equal hashes into groups. Two paths to one file are one image, so the host is asked.
class Grouper {
 public:
  explicit Grouper(const RowSink& sink) : sink_(sink) {}

  static Value row_of(const Statement& found) {
    return Value().set("sha256", hex(found.blob(0))).set("path", found.text(1)).set("source", found.text(2));
  }

  bool add(const Value& row) {
    const std::string& hash = row.find("sha256")->text();
    if (hash != hash_ && !finish()) return false;
    hash_ = hash;

    const std::string& path = row.find("path")->text();
    const std::string& source = row.find("source")->text();
    host::FileInfo info;
    const bool is_there = !host::sys::info_of(source, info);
    if (!is_there || seen_.emplace(info.identity, path.substr(host::readable_path(source).size())).second)
      paths_.push_back(path);
    return true;
  }

  bool finish() {
    seen_.clear();
    const std::vector<std::string> paths = std::exchange(paths_, {});
    return paths.size() < 2 || sink_(Value().set("sha256", hash_).set("paths", Value::list(paths)));
  }

 private:
  const RowSink& sink_;
  std::string hash_;
  std::vector<std::string> paths_;
  std::set<std::pair<host::FileInfo::Identity, std::string>> seen_;
};

}  // namespace

void find(const std::string& catalogue, const Query& query, const RowSink& sink) {
  const Database database = open_for_search(catalogue);
  if (query.contents.empty()) (query.is_for_files() ? find_files : find_images)(database, query, nullptr, sink);
  for (const host::Sha256& content : query.contents) {
    if (!find_files(database, query, &content, sink)) return;
    if (!query.name && !query.type && !find_images(database, query, &content, sink)) return;
  }
}

void find_duplicates(const std::string& catalogue, bool by_files, const RowSink& sink) {
  const Database database = open_for_search(catalogue);
  const std::string sql =
      str("SELECT {0}, images.path, sources.path FROM images JOIN sources ON sources.id = source "
          "WHERE {0} IN (SELECT {0} FROM images GROUP BY {0} HAVING count(*) > 1) "
          "ORDER BY min(images.path) OVER (PARTITION BY {0}), images.path",
          by_files ? "files_sha256" : "sha256");
  Grouper groups(sink);
  if (deliver(database, sql, [](Statement&) {}, Grouper::row_of, [&](const Value& row) { return groups.add(row); }))
    groups.finish();
}

std::vector<host::Sha256> content_hashes(const std::string& path) {
  const host::Location location = host::Location::of(path);
  const Bytes own = location.rest.empty() ? host::read_file(location.file) : Bytes();
  std::vector<host::Sha256> hashes;
  const auto add = [&](ByteView bytes) {
    const host::Sha256 hash = host::sha256(bytes);
    if (std::find(hashes.begin(), hashes.end(), hash) == hashes.end()) hashes.push_back(hash);
  };
  if (location.rest.empty()) add(own);
  const bool packed =
      !location.rest.empty() || (host::packing_of({path, own}) != nullptr && !host::Target(path).is_collection());
  const Bytes bytes = packed ? host::open_medium(path).save() : own;
  if (packed) add(bytes);
  if (const Format& format = detect_format(bytes, path); format.is(Format::unwrapped)) {
    const Medium wrapper = Medium::open(bytes, {path, {}}, &format);
    for (const Entry& entry : wrapper.volume()->list().entries) add(wrapper.volume()->read(entry).file.data);
  }
  return hashes;
}

}  // namespace shoebox::catalog
