#pragma once

#include "catalog/sqlite.hpp"

namespace shoebox::catalog {

/// Copies every row of version 1's tables `images` and `files` into today's.
void copy_version_1(Database& database);

}  // namespace shoebox::catalog
