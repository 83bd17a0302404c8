// The 32 bytes of a Commodore directory entry, as a disk holds them and a CVT repeats them.
#pragma once

#include "machine/commodore/files.hpp"
#include "machine/machine.hpp"
#include "text/petscii.hpp"

namespace shoebox {

struct CommodoreEntry {
  static constexpr std::size_t type_at = 0x02;
  static constexpr std::size_t start_at = 0x03;
  static constexpr std::size_t name_at = 0x05;
  static constexpr std::size_t side_at = 0x15;           ///< Side sectors, or a GEOS info block.
  static constexpr std::size_t record_length_at = 0x17;  ///< Also GEOS's structure: 1 for VLIR.
  static constexpr std::size_t geos_type_at = 0x18;
  static constexpr std::size_t timestamp_at = 0x19;
  static constexpr std::size_t blocks_at = 0x1E;
  static constexpr Byte closed_flag = 0x80;
  static constexpr Byte locked_flag = 0x40;
  static constexpr Byte type_mask = 0x07;

  std::array<Byte, 32> bytes{};

  /// The entry of a file, but for its addresses and size.
  static CommodoreEntry for_file(const File& file);
  /// The file's attributes, but for its content.
  File attributes(bool geos) const;
  /// What a listing shows. `geos_info` is the info block of a GEOS file, else empty.
  Entry listed(ByteView geos_info) const;

  Byte type_byte() const { return bytes[type_at]; }
  bool live() const { return type_byte() != 0; }
  bool closed() const { return (type_byte() & closed_flag) != 0; }
  bool locked() const { return (type_byte() & locked_flag) != 0; }
  FileType type() const;
  /// The DOS heeds three bits of the type, but writes none of the two above them.
  bool has_legal_type() const { return (type_byte() & 0x1F) <= static_cast<int>(FileType::cbm); }
  Address start() const { return address_at(bytes, start_at); }
  Address side() const { return address_at(bytes, side_at); }
  int record_length() const { return bytes[record_length_at]; }
  bool vlir() const { return bytes[record_length_at] == 1; }
  Byte geos_type() const { return bytes[geos_type_at]; }
  int blocks() const { return ByteView(bytes).le16(blocks_at); }
  Name name(bool geos = false) const;
  Timestamp timestamp() const;

  void set_type(FileType type) {
    bytes[type_at] = static_cast<Byte>((type_byte() & ~0x0F) | (static_cast<int>(type) & type_mask));
  }
  void set_name(ByteView name) { put_padded(bytes, name_at, commodore_name_size, name, shifted_space); }
  void set_start(Address at) { put_address(bytes, start_at, at); }
  void set_side(Address at) { put_address(bytes, side_at, at); }
  void set_blocks(std::size_t count) { put_le16(bytes, blocks_at, count); }
};

}  // namespace shoebox
