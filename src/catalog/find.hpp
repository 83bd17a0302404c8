#pragma once

#include <functional>

#include "base/value.hpp"
#include "host/services.hpp"

namespace shoebox::catalog {

/// Every condition that is given must hold. Patterns take * and ?, and ignore case.
struct Query {
  std::optional<std::string> name;
  std::optional<std::string> type;
  std::optional<std::string> kind;
  std::optional<std::string> text;
  std::vector<host::Sha256> contents;  ///< Any one of them, of a file or of a whole image.

  std::optional<std::string> label;
  std::optional<std::string> author;
  std::optional<std::string> format;
  bool damaged = false;
  bool empty = false;

  bool is_about_a_file() const { return name || type || kind || text; }
  /// Otherwise the results are images.
  bool is_for_files() const {
    return is_about_a_file() || !contents.empty() || !(label || author || format || damaged || empty);
  }
};

/// Returns whether to go on.
using RowSink = std::function<bool(const Value& row)>;

/// Returns why the results may not be all that there are; empty if they are.
std::string find(const std::string& catalogue, const Query& query, const RowSink& sink);

}  // namespace shoebox::catalog
