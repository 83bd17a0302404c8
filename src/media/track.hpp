// Where a track lies on a disk.
#pragma once

#include <optional>
#include <string>

#include "media/geometry.hpp"

namespace shoebox {

/// A head and its position.
struct TrackPlace {
  int side = 0;
  int half = 0;  ///< In half tracks from the rim: 0 is the first track, and 1 lies between it and the second.

  auto operator<=>(const TrackPlace&) const = default;
  static TrackPlace of(const TrackShape& track) { return {track.side, 2 * track.cylinder}; }
  int cylinder() const { return half / 2; }
  bool is_half() const { return half % 2 != 0; }
  /// "18", "18.5", "18 on side 1".
  std::string text() const {
    return std::to_string(cylinder() + 1) + (is_half() ? ".5" : "") + (side == 0 ? "" : " on side 1");
  }
};

}  // namespace shoebox
