#include "catalog/search.hpp"

#include "catalog/record.hpp"
#include "catalog/schema.hpp"
#include "host/collection.hpp"

namespace shoebox::catalog {
namespace {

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
    if (!has_wildcards && !anywhere) {
      equal(column, fold_case(pattern));
      return;
    }
    std::string glob;
    for (const char c : fold_case(pattern)) glob += c == '[' ? "[[]" : std::string(1, c);
    add(str("{} GLOB ?", column));
    texts_.push_back(has_wildcards ? glob : "*" + glob + "*");
  }

  /// `more` is a further condition, whose parameters the caller adds.
  Statement prepare(const Database& database, std::string_view select, std::string_view more,
                    std::string_view order) const {
    Statement statement = database.statement(
        str("{} WHERE {} AND {} ORDER BY {}", select, clauses_.empty() ? "1" : join(clauses_, " AND "), more, order));
    for (const std::string& text : texts_) statement.add(text);
    return statement;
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

bool find_files(const Database& database, const Query& query, const host::Sha256* content, const RowSink& sink) {
  Conditions conditions = image_conditions(query);
  if (query.name) conditions.like("name_key", *query.name, false);
  if (query.type) conditions.equal("type", lower_case(*query.type));
  Statement rows = conditions.prepare(database,
                                      "SELECT path || folder, entry, name, type, files.size, load, files.sha256, "
                                      "format, label FROM files JOIN images ON id = image",
                                      content != nullptr ? "hash_key = ? AND files.sha256 = ?" : "1", "path, number");
  if (content != nullptr) {
    rows.add(hash_key(*content));
    rows.add(ByteView(*content));
  }
  while (rows.step()) {
    Value row;
    row.set("path", rows.text(0))
        .set("index", rows.number(1))
        .set("name", rows.text(2))
        .set("type", rows.text(3))
        .set("size", rows.number(4));
    if (!rows.is_null(5)) row.set("load", Value::address(rows.number(5)));
    if (!sink(row.set("sha256", hex(rows.blob(6))).set("format", rows.text(7)).set("label", rows.text(8))))
      return false;
  }
  return true;
}

bool find_images(const Database& database, const Query& query, const host::Sha256* content, const RowSink& sink) {
  const Conditions conditions = image_conditions(query);
  Statement rows = conditions.prepare(database, "SELECT path, format, label, author, size, sha256, damaged FROM images",
                                      content != nullptr ? "sha256 = ?" : "1", "path");
  if (content != nullptr) rows.add(ByteView(*content));
  while (rows.step()) {
    Value row;
    row.set("path", rows.text(0)).set("format", rows.text(1)).set("label", rows.text(2)).set("author", rows.text(3));
    if (!sink(row.set("size", rows.number(4)).set("sha256", hex(rows.blob(5))).set("damaged", rows.number(6) != 0)))
      return false;
  }
  return true;
}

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
  Statement rows =
      database.statement(str("SELECT {0}, path FROM images WHERE {0} IN (SELECT {0} FROM images GROUP BY {0} HAVING "
                             "count(*) > 1) ORDER BY min(path) OVER (PARTITION BY {0}), path",
                             by_files ? "files_sha256" : "sha256"));
  for (bool more = rows.step(); more;) {
    const std::string hash = hex(rows.blob(0));
    Value paths = Value::list();
    for (; more && hex(rows.blob(0)) == hash; more = rows.step()) paths.push(rows.text(1));
    if (!sink(Value().set("sha256", hash).set("paths", paths))) return;
  }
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
  const bool packed = !location.rest.empty() || host::packing_of(own) == host::Packing::compressed;
  const Bytes bytes = packed ? host::open_medium(path).save() : own;
  if (packed) add(bytes);
  if (const Format& format = detect_format(bytes, path); format.wrapper_for != nullptr) {
    const Medium wrapper = Medium::open(bytes, {path, {}}, &format);
    for (const Entry& entry : wrapper.volume()->list().entries) add(wrapper.volume()->read(entry).file.data);
  }
  return hashes;
}

}  // namespace shoebox::catalog
