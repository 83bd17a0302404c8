// The catalogue's tables, which docs/catalogue.md describes. A change to them needs a new version and a migration.
#pragma once

#include "catalog/sqlite.hpp"

namespace shoebox::catalog {

inline constexpr int schema_version = 2;

/// What `complete` holds for a source that this Shoebox read, and negated while it reads it. Raise it whenever more is
/// read or recorded, so that the next scan looks at every file again.
inline constexpr std::int64_t reader_version = 4;

// Both refuse, untouched, a file that is no catalogue or that a newer Shoebox made.
/// Changes nothing. An older catalogue is seen through the views `images` and `files` of today's.
Database open_for_search(const std::string& path);
/// Migrates an older catalogue.
Database open_for_scan(const std::string& path);

/// Whether it has today's tables, besides the views.
bool is_current(const Database& database);

/// A warning if an older Shoebox read some of its images, which then lack kinds and the hashes of records; else empty.
std::string caution_about_age(const Database& database);

/// The indexes for searching. A first scan adds them at its end, which is far cheaper than keeping them up.
void add_search_indexes(Database& database);

/// Where the catalogue is unless the user names another.
std::string default_path();

}  // namespace shoebox::catalog
