// What the catalogue keeps of one image. Making it is the costly part of a scan, and needs no lock.
#pragma once

#include "host/services.hpp"
#include "ops/medium.hpp"

namespace shoebox::catalog {

struct FileRecord {
  std::string folder;  ///< What follows the image's path: empty, or "/tools".
  int entry = 0;
  std::string name;
  std::string name_key;
  std::string_view type;
  std::size_t size = 0;
  std::optional<int> load;
  host::Sha256 sha256{};
};

struct ImageRecord {
  std::string path;
  std::string_view format;
  std::string_view filesystem;
  std::string label;
  std::string author;
  std::size_t size = 0;
  host::Sha256 sha256{};
  Bytes files_sha256;  ///< Equal for images with the same files in any order; empty if there are none.
  bool damaged = false;
  std::string findings;  ///< JSON.
  std::string details;   ///< JSON: a tune's or cartridge's header.
  std::vector<FileRecord> files;
};

/// Nothing if the bytes are some other file than an image.
std::optional<ImageRecord> record_image(const std::string& path, const std::string& name, Bytes bytes);

/// A hash's first bytes as a number: a quarter the size of the hash in an index, and quicker to sort.
std::int64_t hash_key(ByteView sha256);

}  // namespace shoebox::catalog
