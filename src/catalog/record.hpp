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
  std::string type;
  std::int64_t size = 0;
  std::optional<int> load;
  host::Sha256 sha256{};
  Bytes records_sha256;  ///< Empty unless its own bytes are only an index.
  std::string_view kind;
  std::string text;  ///< Only if the scan is to index it.
  host::Sha256 text_sha256{};
};

struct ImageRecord {
  std::string path;
  std::string format;
  std::string filesystem;
  std::string label;
  std::string author;
  std::int64_t size = 0;
  host::Sha256 sha256{};
  Bytes files_sha256;  ///< Equal for images with the same files in any order; empty if there are none.
  bool damaged = false;
  std::string findings;  ///< JSON.
  std::string details;   ///< A tune's or cartridge's header, as `shorten_details` leaves its JSON.
  std::vector<FileRecord> files;
};

/// Nothing if the bytes are some other file than an image.
std::optional<ImageRecord> record_image(const std::string& path, const std::string& name, Bytes bytes, bool with_text);

/// The hashes under which a host file can be in the catalogue: its own, and those of the files that it wraps.
std::vector<host::Sha256> content_hashes(const std::string& path);

host::Sha256 hash_from(ByteView stored);
/// A hash's first bytes as a number: a quarter the size of the hash in an index, and quicker to sort.
std::int64_t hash_key(ByteView sha256);

}  // namespace shoebox::catalog
