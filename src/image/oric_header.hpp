// The 256-byte header that both Oric containers begin with.
#pragma once

#include "base/format.hpp"
#include "media/geometry.hpp"

namespace shoebox {

struct OricHeader {
  static constexpr std::size_t size = 256;
  static constexpr std::size_t sides_at = 8;
  static constexpr std::size_t tracks_at = 12;
  static constexpr std::size_t third_at = 16;

  int sides = 0;
  int tracks = 0;
  std::uint32_t third = 0;  ///< Sectors a track in ORICDISK, the order of tracks in MFM_DISK.

  static OricHeader parse(ByteView file) {
    if (file.size() < size) fail("the disk's header is cut short: it has {} of {} bytes", file.size(), size);
    const std::uint32_t sides = file.le32(sides_at);
    const std::uint32_t tracks = file.le32(tracks_at);
    if (sides < 1 || sides > 2 || tracks < 1 || tracks > oric_second_side) {
      fail("the header says {} sides of {} tracks, but an Oric disk has 1 or 2 sides of up to 128", sides, tracks);
    }
    return {static_cast<int>(sides), static_cast<int>(tracks), file.le32(third_at)};
  }

  Bytes bytes(std::string_view signature) const {
    Bytes header(size);
    put_bytes(header, 0, as_bytes(signature));
    put_le32(header, sides_at, sides);
    put_le32(header, tracks_at, tracks);
    put_le32(header, third_at, third);
    return header;
  }
};

}  // namespace shoebox
