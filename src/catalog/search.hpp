#pragma once

#include <functional>

#include "base/value.hpp"
#include "host/services.hpp"

namespace shoebox::catalog {

/// Every condition that is given must hold. Patterns take * and ?, and ignore case.
struct Query {
  std::optional<std::string> name;
  std::optional<std::string> type;
  std::vector<host::Sha256> contents;  ///< Any one of them, of a file or of a whole image.

  std::optional<std::string> label;
  std::optional<std::string> author;
  std::optional<std::string> format;
  bool damaged = false;

  /// Otherwise the results are images.
  bool is_for_files() const { return name || type || !contents.empty() || !(label || author || format || damaged); }
};

/// Returns whether to go on.
using RowSink = std::function<bool(const Value& row)>;

void find(const std::string& catalogue, const Query& query, const RowSink& sink);

/// A row for each group of images with equal bytes, or with equal files.
void find_duplicates(const std::string& catalogue, bool by_files, const RowSink& sink);

/// The hashes under which a host file can be in the catalogue: its own, and that of a file that it wraps.
std::vector<host::Sha256> content_hashes(const std::string& path);

}  // namespace shoebox::catalog
