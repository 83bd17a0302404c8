// The catalogue's tables, which docs/catalogue.md describes. A change to them needs a new version and a migration.
#pragma once

#include "catalog/sqlite.hpp"

namespace shoebox::catalog {

inline constexpr int schema_version = 1;

// Both refuse, untouched, a file that is no catalogue or that a newer Shoebox made.
Database open_for_search(const std::string& path);
Database open_for_scan(const std::string& path);

/// The indexes for searching. A first scan adds them at its end, which is far cheaper than keeping them up.
void add_search_indexes(Database& database);

/// Where the catalogue is unless the user names another.
std::string default_path();

}  // namespace shoebox::catalog
