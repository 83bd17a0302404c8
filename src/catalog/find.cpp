#include "catalog/find.hpp"

#include <variant>

#include "catalog/name_blocks.hpp"
#include "catalog/record.hpp"
#include "catalog/schema.hpp"
#include "catalog/words.hpp"

namespace shoebox::catalog {
namespace {

/// A WHERE clause and its parameters.
class Conditions {
 public:
  template <typename... Values>
  void add(std::string_view clause, Values... values) {
    clauses_.emplace_back(clause);
    (values_.emplace_back(std::move(values)), ...);
  }

  /// Plain words match inside a longer text, as in "Rob Hubbard & Ben Daglish".
  void contains(std::string_view column, const std::string& pattern) {
    const bool has_wildcards = pattern.find_first_of("*?") != std::string::npos;
    add(str("{} GLOB ?", column), has_wildcards ? key_pattern(pattern) : "*" + key_pattern(pattern) + "*");
  }

  std::string clause() const { return clauses_.empty() ? "1" : join(clauses_, " AND "); }
  void bind(Statement& statement) const {
    for (const Parameter& value : values_) std::visit([&](const auto& held) { statement.add(held); }, value);
  }

 private:
  using Parameter = std::variant<std::int64_t, std::string, ByteView>;

  std::vector<std::string> clauses_;
  std::vector<Parameter> values_;
};

/// Ends the transaction before it hands the rows on, so that a slow reader blocks no scan.
bool deliver(Database& database, std::string_view select, const Conditions& conditions, std::string_view order,
             Value (*row_of)(const Statement&), const RowSink& sink) {
  Statement copy =
      database.statement(str("CREATE TEMP TABLE found AS {} WHERE {} ORDER BY {}", select, conditions.clause(), order));
  conditions.bind(copy);
  copy.step();
  database.execute("COMMIT");

  for (Statement waiting = database.statement("SELECT * FROM temp.found ORDER BY rowid"); waiting.step();) {
    if (!sink(row_of(waiting))) return false;
  }
  database.execute("DROP TABLE temp.found");
  return true;
}

Conditions image_conditions(const Query& query) {
  Conditions conditions;
  if (query.label) conditions.contains("label_key", *query.label);
  if (query.author) conditions.contains("author_key", *query.author);
  if (query.format) conditions.add("format = ?", std::string(format_named(*query.format).name));
  if (query.damaged) conditions.add("damaged");
  if (query.empty) conditions.add("file_count = 0");
  return conditions;
}

Conditions file_conditions(const Database& database, const Query& query, const host::Sha256* content) {
  Conditions conditions = image_conditions(query);
  if (query.type) conditions.add("type = ?", lower_case(*query.type));
  if (query.kind) conditions.add("kind NOT NULL AND kind GLOB ?", key_pattern(*query.kind));
  if (query.text) conditions.add("text IN (SELECT rowid FROM text_index(?))", TextQuery(*query.text).expression());
  if (content != nullptr) {
    conditions.add("(hash_key = ? AND files.sha256 = ? OR records_sha256 = ?)", hash_key(*content), ByteView(*content),
                   ByteView(*content));
  }
  if (!query.name) return conditions;

  const std::string glob = key_pattern(*query.name);
  const bool has_blocks = content == nullptr && !query.text && !query.kind && is_current(database);
  if (auto ids = has_blocks ? ids_matching(database, glob) : std::nullopt) {
    conditions.add("files.id IN (SELECT value FROM json_each(?))", std::move(*ids));
  } else {
    conditions.add("name_key GLOB ?", glob);
  }
  return conditions;
}

Value file_row(const Statement& found) {
  Value row;
  row.set("path", found.text(0)).set("index", found.number(1)).set("name", found.text(2));
  row.set("type", found.text(3)).set("size", found.number(4));
  if (!found.is_null(5)) row.set("load", Value::address(found.number(5)));
  row.set("sha256", hex(found.blob(6))).set("format", found.text(7)).set("label", found.text(8));
  if (!found.is_null(9)) row.set("kind", found.text(9));
  if (!found.is_null(10)) row.set("line", found.text(10));
  return row;
}

Value image_row(const Statement& found) {
  Value row;
  row.set("path", found.text(0)).set("format", found.text(1)).set("label", found.text(2)).set("author", found.text(3));
  row.set("size", found.number(4)).set("sha256", hex(found.blob(5))).set("damaged", found.number(6) != 0);
  return row;
}

bool find_files(Database& database, const Query& query, const host::Sha256* content, const RowSink& sink) {
  database.execute("BEGIN");
  // Nothing leads from an image to its files in a query, so the files come first.
  const std::string select =
      str("SELECT path || folder, entry, name, type, files.size, load, files.sha256, format, label, kind, {} "
          "FROM files CROSS JOIN images ON images.id = image",
          query.text ? "(SELECT matching_line(body) FROM texts WHERE id = text)" : "NULL");
  return deliver(database, select, file_conditions(database, query, content), "path, number", file_row, sink);
}

bool find_images(Database& database, const Query& query, const host::Sha256* content, const RowSink& sink) {
  Conditions conditions = image_conditions(query);
  if (content != nullptr)
    conditions.add("substr(sha256, 1, 4) = ? AND sha256 = ?", ByteView(*content).sub(0, 4), ByteView(*content));
  database.execute("BEGIN");
  return deliver(database, "SELECT path, format, label, author, size, sha256, damaged FROM images", conditions, "path",
                 image_row, sink);
}

bool any_source(const Database& database, std::string_view condition) {
  return database.number(str("SELECT EXISTS (SELECT 1 FROM sources WHERE {})", condition)) != 0;
}

std::string caution_for(const Database& database, const Query& query) {
  if (query.text && (!is_current(database) || !any_source(database, "has_text")))
    fail("the catalogue has no texts yet; add them with: shoebox scan --text FOLDER");
  if (query.text && any_source(database, "NOT has_text AND images > 0"))
    return "some images were scanned without --text, and are not searched";

  const bool is_for_wrapped_files = query.contents.size() > 1;
  return query.kind || is_for_wrapped_files ? caution_about_age(database) : "";
}

}  // namespace

std::string find(const std::string& catalogue, const Query& query, const RowSink& sink) {
  Database database = open_for_search(catalogue);
  if (query.text)
    database.define("matching_line",
                    [words = TextQuery(*query.text)](std::string_view text) { return words.matching_line(text); });
  std::string caution = caution_for(database, query);

  if (query.contents.empty()) (query.is_for_files() ? find_files : find_images)(database, query, nullptr, sink);
  for (const host::Sha256& content : query.contents) {
    if (!find_files(database, query, &content, sink)) break;
    if (!query.is_about_a_file() && !find_images(database, query, &content, sink)) break;
  }
  return caution;
}

}  // namespace shoebox::catalog
