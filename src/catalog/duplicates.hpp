// Images that are equal, or nearly so.
#pragma once

#include "catalog/find.hpp"

namespace shoebox::catalog {

// Both return why the results may be wrong; empty if there is no such reason.

/// A row for each group of images with equal bytes, or with equal files.
std::string find_duplicates(const std::string& catalogue, bool by_files, const RowSink& sink);

/// A row for each group of images that share most of their files, with how each differs from one before it.
std::string find_similar(const std::string& catalogue, const RowSink& sink);

}  // namespace shoebox::catalog
