// Reading any T64's records, however wrong, and writing canonical ones.
#pragma once

#include "base/storage.hpp"
#include "machine/commodore/files.hpp"
#include "volume/volume.hpp"

namespace shoebox::t64 {

inline constexpr std::size_t label_size = 24;
inline constexpr std::size_t most_records = 0xFFFF;
inline constexpr std::size_t longest_file = 0xFFFF + 2;

struct Record {
  static constexpr Byte file_kind = 1;
  static constexpr Byte headed_kind = 2;
  static constexpr Byte snapshot_kind = 3;
  static constexpr std::size_t tape_header_size = 192;

  Byte kind = file_kind;
  Byte type_byte = 0;
  int start = 0;
  int end = 0;  ///< Kept for the kinds whose addresses do not give their size.
  Bytes name;
  Bytes data;
  Bytes slack;              ///< Bytes between its end and the next record's data, unless they are padding.
  std::size_t missing = 0;  ///< How many more bytes the addresses promise. Only a repair gives up this evidence.

  bool cut_off = false;  ///< They are missing because the tape ends, and not because another file begins.

  FileType type() const;
  /// The Kernal's own header, which a record of the second kind has before its data. Empty for any other.
  ByteView tape_header() const;
  bool is_file() const { return kind == file_kind || !tape_header().empty(); }
  /// A file's bytes after its load address.
  ByteView body() const { return kind == file_kind ? ByteView(data) : ByteView(data).clip(tape_header_size); }
  /// Empty for a reserved kind.
  std::string_view kind_name() const;
};

struct Tape {
  Bytes label;
  std::size_t slots = 0;
  std::vector<Record> records;
  Bytes unowned;  ///< Bytes between the table and the first data, unless they are padding; and removed files' slack.
  Findings findings;

  static Tape parse(ByteView file);
  Bytes canonical() const;
};

/// Without the spaces, shifted spaces and zeros at its end.
ByteView unpadded(ByteView text);
Match recognise(ByteView file);

}  // namespace shoebox::t64
