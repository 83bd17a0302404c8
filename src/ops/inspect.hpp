// Reading without extracting: directories, and one file or sector in a form for people.
#pragma once

#include "ops/medium.hpp"
#include "ops/select.hpp"

namespace shoebox {

struct ListedFile {
  Entry entry;
  std::size_t size = 0;
  std::string sha256;
  std::optional<LostFile::State> state;  ///< Only of a deleted file.
};

struct Directory {
  Listing listing;
  std::vector<ListedFile> files;  ///< Filled only if the files were read.
};

/// The entries that match, with the container's findings among the directory's. A pattern may match nothing.
Listing list_matching(const Medium& medium, const std::vector<std::string>& patterns);

/// Reads every listed file, for its size, its findings and, given a hasher, its hash.
Directory read_directory(const Medium& medium, Listing listing, const Hasher& hash);

/// Those of a tune's or cartridge's header; else none.
Value header_fields(const Medium& medium);

/// The chosen file; with no choice, the only one that there is.
Content read_one(const Medium& medium, const Choice& choice);

}  // namespace shoebox
