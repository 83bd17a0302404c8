// Zip, 7z, tar, LHA, gzip, bzip2 and xz, read through libarchive.
#pragma once

#include <memory>

#include "host/file.hpp"

struct archive;
struct archive_entry;

namespace shoebox::host {

/// A file to read: on the host, or already unpacked into memory.
struct Input {
  std::string name;
  Descriptor file;
  Bytes bytes;

  /// Takes a pipe into memory, since an archive must be read more than once.
  static Input open(const std::string& path);
  Bytes start() const;
  Bytes take_bytes() { return file ? read_all(file) : std::move(bytes); }
};

enum class Packing : std::uint8_t { none, compressed, zip, seven_zip, lha, tar };

/// From a file's first 512 bytes.
Packing packing_of(ByteView start);
/// Whether a name has an archive's extension.
bool named_as_archive(std::string_view name);

class Unpacker {
 public:
  /// The input must outlive it.
  Unpacker(const Input& input, Packing packing);

  /// True of a compressed file that is no tar: it has one member, which has no name of its own.
  bool single() const { return single_; }
  /// How many layers of compression are around the members.
  int layers() const;

  struct Member {
    std::string path;       ///< UTF-8, with / between components and none of them empty, "." or "..".
    std::int64_t size = 0;  ///< As the archive states it; 0 if it does not.
  };

  /// The next plain file.
  std::optional<Member> next();
  /// The current member's bytes. Refuses more than the largest image, and a wrong checksum.
  Bytes read(const Member& member);

 private:
  void start(Packing packing);
  /// Null at the end.
  archive_entry* next_header();
  [[noreturn]] void refuse() const;
  void verify_gzip(ByteView unpacked) const;

  const Input& input_;
  Packing packing_;
  std::unique_ptr<archive, int (*)(archive*)> archive_;
  bool single_ = false;
  bool latin_names_ = false;
  std::size_t headers_read_ = 0;
  Bytes peeked_;
};

}  // namespace shoebox::host
