// Sectors on a 1541 track: finding them among the bits, and laying them out as the drive does.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "media/bit_ring.hpp"
#include "media/geometry.hpp"
#include "media/status.hpp"

namespace shoebox::gcr {

inline constexpr Byte header_mark = 0x08;
inline constexpr Byte data_mark = 0x07;

/// The two ID bytes of a header, the first one in the upper half.
using DiskId = std::uint16_t;

/// Where one copy of a sector lies on its track.
struct SectorPlace {
  std::size_t header_bit = 0;
  std::size_t data_bit = 0;
};

struct TrackSector {
  Sector data{};
  Status status = Status::no_sync;
  bool decoded = false;  ///< `data` came from the track, even if with an error.
  /// Every copy, since the drive reads whichever comes next. Empty unless all can be rewritten in place and none
  /// holds other sound data, as a copy protection's do.
  std::vector<SectorPlace> places;
};

struct TrackScan {
  std::vector<TrackSector> sectors;
  std::optional<DiskId> id;  ///< The commonest among the sound headers.
  int syncs = 0;
  int headers = 0;                    ///< Those that belong on this track.
  std::vector<std::string> oddities;  ///< What a sector image with error bytes cannot express.

  int good() const;
};

/// A header whose ID differs from `reference` gives error 29.
TrackScan scan_track(const BitRing& ring, int track, int sectors, std::optional<DiskId> reference);

/// A standard track. Each sector's status is written as the real fault that gives it.
Bytes build_track(int track, int zone, const std::vector<TrackSector>& sectors, DiskId id);

/// How long a track is at 300 rpm.
std::size_t track_bytes(int zone);

/// The mark, data and checksum of a data block: the bits that an edit replaces.
BitRing data_block_bits(const Sector& data);
/// The same for a sound header.
BitRing header_bits(Address at, DiskId id);

/// Whether a track holds nothing: no bits, or one short pattern throughout that is not a sync.
bool is_unformatted(const BitRing& ring);

}  // namespace shoebox::gcr
