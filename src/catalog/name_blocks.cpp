#include "catalog/name_blocks.hpp"

#include <algorithm>
#include <cstring>

namespace shoebox::catalog {
namespace {

constexpr std::size_t block_size = 4050;  // SQLite keeps a longer row in two pages
constexpr char key_end = '\n';

/// The longest stretch of a pattern that stands for itself.
std::string_view longest_literal(std::string_view glob) {
  std::string_view longest;
  for (std::size_t at = 0; at < glob.size();) {
    const std::size_t end = std::min(glob.find_first_of("*?[", at), glob.size());
    if (end - at > longest.size()) longest = glob.substr(at, end - at);
    at = (glob.substr(end).starts_with('[') ? std::min(glob.find(']', end + 2), glob.size()) : end) + 1;
  }
  return longest;
}

using Lanes = Byte __attribute__((vector_size(16)));

Lanes lanes_at(const char* bytes) {
  Lanes lanes;
  std::memcpy(&lanes, bytes, sizeof lanes);
  return lanes;
}

/// As `find`, which stops at every first letter, while this passes 16 places at once unless the last letter fits too.
std::size_t find_literal(std::string_view keys, std::string_view literal, std::size_t at) {
  for (; at + literal.size() + sizeof(Lanes) <= keys.size(); at += sizeof(Lanes)) {
    const auto fits = (lanes_at(&keys[at]) == static_cast<Byte>(literal.front())) &
                      (lanes_at(&keys[at + literal.size() - 1]) == static_cast<Byte>(literal.back()));
    std::array<std::uint64_t, 2> halves{};
    std::memcpy(halves.data(), &fits, sizeof halves);
    if ((halves[0] | halves[1]) == 0) continue;

    const std::size_t found = keys.substr(at, sizeof(Lanes) + literal.size() - 1).find(literal);
    if (found != std::string_view::npos) return at + found;
  }
  return keys.find(literal, at);
}

void add_matches(std::int64_t id, std::string_view keys, const std::string& glob, std::string_view literal,
                 std::string& ids) {
  for (std::size_t at = 0; (at = find_literal(keys, literal, 0)) != std::string_view::npos; ++id) {
    const std::size_t start = keys.rfind(key_end, at) + 1;
    const std::size_t end = std::min(keys.find(key_end, at), keys.size() - 1);
    id += std::count(keys.begin(), keys.begin() + start, key_end);
    if (matches_glob(glob, std::string(keys.substr(start, end - start))))
      ids += (ids.empty() ? "" : ",") + std::to_string(id);
    keys.remove_prefix(end + 1);
  }
}

}  // namespace

NameBlockWriter::NameBlockWriter(Database& database)
    : database_(database),
      first_id_(database.number("SELECT last_file FROM name_blocks ORDER BY first_file DESC LIMIT 1") + 1),
      next_id_(first_id_) {}

std::int64_t NameBlockWriter::add(std::string_view name_key) {
  if (keys_.size() + name_key.size() >= block_size) flush();
  keys_ += name_key;  // in which a control code is an escape, and so never `key_end`
  keys_ += key_end;
  return next_id_++;
}

void NameBlockWriter::flush() {
  if (keys_.empty()) return;
  database_.run("INSERT INTO name_blocks VALUES(?, ?, ?)", first_id_, next_id_ - 1, keys_);
  keys_.clear();
  first_id_ = next_id_;
}

void drop_dead_name_blocks(Database& database) {
  database.execute(
      "DELETE FROM name_blocks WHERE NOT EXISTS (SELECT 1 FROM file_rows WHERE id BETWEEN first_file AND last_file)");
}

std::optional<std::string> ids_matching(const Database& database, const std::string& glob) {
  const std::string_view literal = longest_literal(glob);
  if (literal.empty() || glob.find_first_of("*?[") != 0) return std::nullopt;

  std::string ids;
  Statement blocks = database.statement("SELECT first_file, keys FROM name_blocks");
  while (blocks.step()) add_matches(blocks.number(0), blocks.blob(1).chars(), glob, literal, ids);
  return "[" + ids + "]";
}

}  // namespace shoebox::catalog
