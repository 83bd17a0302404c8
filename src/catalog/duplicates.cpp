#include "catalog/duplicates.hpp"

#include <set>

#include "base/format.hpp"
#include "catalog/schema.hpp"
#include "catalog/similarity.hpp"
#include "host/path.hpp"
#include "host/system.hpp"

namespace shoebox::catalog {
namespace {

/// Two paths to one file are one image, so the host is asked.
class Links {
 public:
  bool is_new(const std::string& path, const std::string& source) {
    host::sys::FileInfo info;
    if (host::sys::info_of(source, info)) return true;
    return seen_.emplace(info.identity, path.substr(std::min(host::readable_path(source).size(), path.size()))).second;
  }

 private:
  std::set<std::pair<host::sys::FileInfo::Identity, std::string>> seen_;
};

/// A file's content is that of its records, if it has any. Art and empty files say nothing about a disk.
constexpr std::string_view contents = "coalesce(records_sha256, sha256) FROM files WHERE size > 0 AND type <> 'dir'";

Token token_of(ByteView hash) {
  return hash.size() < sizeof(Token) ? 0 : Token{hash.be32(0)} << 32 | hash.be32(4);
}

struct NamedContent {
  std::string name;
  Token token;
};

struct Member {
  std::string path;
  std::string source;
  std::vector<NamedContent> files;
};

/// The images with two files or more, as sets of their contents, and their IDs.
std::pair<std::vector<TokenSet>, std::vector<std::int64_t>> read_sets(const Database& database) {
  std::map<std::int64_t, TokenSet> by_image;
  for (Statement row = database.statement(str("SELECT image, {}", contents)); row.step();)
    by_image[row.number(0)].push_back(token_of(row.blob(1)));

  std::pair<std::vector<TokenSet>, std::vector<std::int64_t>> all;
  for (Statement row = database.statement("SELECT id FROM images ORDER BY path"); row.step();) {
    TokenSet& tokens = by_image[row.number(0)];
    if (tokens.size() < 2) continue;
    all.first.push_back(std::move(tokens));
    all.second.push_back(row.number(0));
  }
  return all;
}

class MemberReader {
 public:
  explicit MemberReader(const Database& database)
      : paths_(database.statement(
            "SELECT images.path, sources.path FROM images JOIN sources ON sources.id = source WHERE images.id = ?")),
        files_(
            database.statement(str("SELECT folder, name, {} AND {} ORDER BY number", contents,
                                   is_current(database) ? "id >= (SELECT first_file FROM images WHERE id = ?1) AND id "
                                                          "< (SELECT first_file + entries FROM images WHERE id = ?1)"
                                                        : "image = ?"))) {}

  Member read(std::int64_t image) {
    Member member;
    for (paths_.bind(image); paths_.step();) member = {paths_.text(0), paths_.text(1), {}};
    for (files_.bind(image); files_.step();)
      member.files.push_back({(files_.text(0) + "/" + files_.text(1)).substr(1), token_of(files_.blob(2))});
    return member;
  }

 private:
  Statement paths_;
  Statement files_;
};

/// Takes out of both lists the files that pair off, each with one other. Returns those of the first.
template <typename Key>
std::vector<NamedContent> take_pairs(std::vector<NamedContent>& one, std::vector<NamedContent>& other, Key key_of) {
  std::vector<NamedContent> paired;
  std::erase_if(one, [&](const NamedContent& file) {
    const auto partner =
        std::find_if(other.begin(), other.end(), [&](const NamedContent& its) { return key_of(its) == key_of(file); });
    if (partner == other.end()) return false;
    other.erase(partner);
    paired.push_back(file);
    return true;
  });
  return paired;
}

Value names_of(const std::vector<NamedContent>& files) {
  Value names = Value::list();
  for (const NamedContent& file : files) names.push(file.name);
  return names;
}

Value difference(const Member& member, const Member& like) {
  std::vector<NamedContent> own = member.files;
  std::vector<NamedContent> missing = like.files;
  take_pairs(own, missing, [](const NamedContent& file) { return std::tie(file.token, file.name); });
  take_pairs(own, missing, std::mem_fn(&NamedContent::token));
  const std::size_t shared = member.files.size() - own.size();
  const std::vector<NamedContent> changed = take_pairs(own, missing, std::mem_fn(&NamedContent::name));

  Value row;
  row.set("path", member.path).set("like", like.path).set("shared", shared);
  return row.set("changed", names_of(changed)).set("added", names_of(own)).set("missing", names_of(missing));
}

}  // namespace

std::string find_duplicates(const std::string& catalogue, bool by_files, const RowSink& sink) {
  // From a copy, so that a slow reader blocks no scan.
  Database database = open_for_search(catalogue);
  database.execute(
      str("CREATE TEMP TABLE found AS SELECT {0}, images.path, sources.path AS source FROM images JOIN sources ON "
          "sources.id = source "
          "WHERE {0} IN (SELECT {0} FROM images GROUP BY {0} HAVING count(*) > 1) "
          "ORDER BY min(images.path) OVER (PARTITION BY {0}), images.path",
          by_files ? "files_sha256" : "sha256"));

  Statement row = database.statement("SELECT * FROM temp.found ORDER BY rowid");
  for (bool more = row.step(); more;) {
    const std::string hash = hex(row.blob(0));
    Links links;
    std::vector<std::string> paths;
    for (; more && hex(row.blob(0)) == hash; more = row.step()) {
      if (links.is_new(row.text(1), row.text(2))) paths.push_back(row.text(1));
    }
    if (paths.size() > 1 && !sink(Value().set("sha256", hash).set("paths", Value::list(paths)))) return "";
  }
  return by_files ? caution_about_age(database) : "";
}

std::string find_similar(const std::string& catalogue, const RowSink& sink) {
  Database database = open_for_search(catalogue);
  database.execute("BEGIN");
  auto [sets, ids] = read_sets(database);
  MemberReader reader(database);

  std::vector<Value> rows;
  for (const SimilarGroup& group : group_similar(std::move(sets))) {
    Links links;
    Value paths = Value::list();
    Value differences = Value::list();
    for (const auto [set, like] : group) {
      const Member member = reader.read(ids[set]);
      if (!links.is_new(member.path, member.source)) continue;
      paths.push(member.path);
      if (set != like) differences.push(difference(member, reader.read(ids[like])));
    }
    if (paths.items().size() > 1)
      rows.emplace_back().set("paths", std::move(paths)).set("differences", std::move(differences));
  }

  database.execute("COMMIT");
  return std::all_of(rows.begin(), rows.end(), sink) ? caution_about_age(database) : "";
}

}  // namespace shoebox::catalog
