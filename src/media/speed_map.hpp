// The speed zone of every byte on a track: four to a byte of the map, the first topmost.
#pragma once

#include "base/bytes.hpp"

namespace shoebox {

struct SpeedMap {
  Bytes packed;

  static std::size_t size_for(std::size_t track_bytes) { return pieces(track_bytes, 4); }

  bool empty() const { return packed.empty(); }
  /// Past its end, the last zone goes on.
  int zone(std::size_t byte) const {
    byte = std::min(byte, 4 * packed.size() - 1);
    return packed[byte / 4] >> (6 - byte % 4 * 2) & 3;
  }
};

}  // namespace shoebox
