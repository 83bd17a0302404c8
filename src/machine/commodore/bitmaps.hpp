// The pictures of the C64's paint programs, and its character sets and sprites.
#pragma once

#include <optional>

#include "machine/picture.hpp"

namespace shoebox::c64 {

/// Philip Timmermann's measurements of a PAL machine.
inline constexpr std::array<std::uint32_t, 16> palette{0x000000, 0xFFFFFF, 0x68372B, 0x70A4B2, 0x6F3D86, 0x588D43,
                                                       0x352879, 0xB8C76F, 0x6F4F25, 0x433900, 0x9A6759, 0x444444,
                                                       0x6C6C6C, 0x9AD284, 0x6C5EB5, 0x959595};
inline constexpr int black = 0;
inline constexpr int white = 1;

/// Empty unless it is one of these pictures. Only exact sizes count, since looser rules take programs for pictures.
std::string_view bitmap_kind(ByteView file);
std::optional<Picture> draw_bitmap(ByteView file);

// Nothing tells these from other data. Both take the bytes after the load address.
Picture draw_charset(ByteView glyphs);
Picture draw_sprites(ByteView sprites);

}  // namespace shoebox::c64
