// Finding a pattern that begins with a wildcard, which no ordered index can. The files' name keys are also kept end to
// end in blocks of a page each. Running through those is quicker than a scan of the rows by two orders of magnitude,
// and unlike an index of trigrams it costs a scan next to nothing.
#pragma once

#include "catalog/sqlite.hpp"

namespace shoebox::catalog {

/// Gives files their IDs, which within a block follow each other.
class NameBlockWriter {
 public:
  explicit NameBlockWriter(Database& database);

  std::int64_t next_id() const { return next_id_; }
  std::int64_t add(std::string_view name_key);
  /// Must come before each commit.
  void flush();

 private:
  Database& database_;
  std::int64_t first_id_;
  std::int64_t next_id_;
  std::string keys_;
};

/// Drops the blocks all of whose files are forgotten.
void drop_dead_name_blocks(Database& database);

/// A JSON list of the IDs of the files that match, and of some that are forgotten. Nothing if blocks are no help.
std::optional<std::string> ids_matching(const Database& database, const std::string& glob);

}  // namespace shoebox::catalog
