// The best that a recording holds of each sector. A wrong sector called good is worse than a lost one.
#pragma once

#include <map>

#include "media/recorded.hpp"

namespace shoebox {

struct Recovered {
  Status status = Status::no_header;
  Bytes data;
  bool mended = false;          ///< No copy was beyond doubt, so it rests on its checksum alone.
  bool contested = false;       ///< Another sound copy differs.
  int witnesses = 0;            ///< The turns that gave these very bytes.
  std::vector<Cells> evidence;  ///< The copies of a lost one, for a vote with other reads.

  /// Whether it got further than another reading of the same sector.
  bool beats(const Recovered& other) const;
};

struct RecoveredTrack {
  std::map<SectorId, Recovered> sectors;
  std::optional<int> track;  ///< What most headers say.
  bool has_syncs = false;
  bool is_noise = true;
  bool has_strangers = false;  ///< Blocks of no sector, which are the same on every turn.
  BitRing turn;                ///< One turn of a GCR track, from the index if there is one.
  BitRing uncut;               ///< The whole read, if nothing in it tells how long a turn is.
};

RecoveredTrack recover_track(const Coding& coding, Recording recording);

/// What the start of a recording holds, to learn what disk it is.
Passings glance_at(const Coding& coding, const Recording& recording);

/// Votes on the copies of one sector, and tests the result once.
std::optional<Recovered> mend(const Coding& coding, const std::vector<Cells>& copies, std::size_t size);

}  // namespace shoebox
