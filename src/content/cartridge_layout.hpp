// The bytes of a CRT: a header, then CHIP packets.
#pragma once

#include "base/findings.hpp"
#include "base/settings.hpp"
#include "content/cartridge_types.hpp"

namespace shoebox::crt {

inline constexpr std::size_t signature_size = 16;
inline constexpr std::size_t header_length_at = 0x10;
inline constexpr std::size_t version_at = 0x14;
inline constexpr std::size_t type_at = 0x16;
inline constexpr std::size_t exrom_at = 0x18;
inline constexpr std::size_t game_at = 0x19;
inline constexpr std::size_t subtype_at = 0x1A;
inline constexpr std::size_t name_at = 0x20;
inline constexpr std::size_t name_size = 32;
inline constexpr std::size_t header_size = 0x40;

struct Chip {
  int type = 0;
  int bank = 0;
  int load = 0;
  std::size_t size = 0;  ///< As stated; a RAM packet or a cut-off file has less data.
  ByteView data;
};

struct Layout {
  std::vector<Chip> chips;
  ByteView trailing;
  Findings findings;
  /// The length fields that are wrong, as their offset and their right bytes.
  std::vector<std::pair<std::size_t, Bytes>> corrections;

  static Layout parse(ByteView file);
};

/// The packets' data joined, or for sparse hardware put in place among FF bytes.
Bytes join_chips(const std::vector<Chip>& chips, const Hardware* hardware);

/// A whole CRT as cartconv builds it. The ROM must have one of the hardware's sizes.
Bytes build_cartridge(ByteView rom, const Hardware& hardware);

/// Applies `name` and `subtype` to a CRT's header.
void change_identity(Bytes& file, const Settings& settings);

}  // namespace shoebox::crt
