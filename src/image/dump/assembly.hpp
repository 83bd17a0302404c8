// From a dump's tracks to a disk: which drive wrote it, and which track each place is.
#pragma once

#include "image/dump/dump.hpp"
#include "image/track_disk.hpp"
#include "media/recovery.hpp"

namespace shoebox {

using RecoveredTracks = std::map<HeadPlace, RecoveredTrack>;

struct Assembly {
  Geometry geometry = Geometry::of(drive_named("1541"));
  std::vector<Recovered> sectors;  ///< By index.
  std::map<TrackPlace, RawTrack> tracks;
  std::string stranger;  ///< What it is, if it is no disk that Shoebox reads.
  int steps = 1;         ///< Of the dumping drive, for each track.
  Findings findings;
  Losses extras;
};

/// `turned` is for the back of a flippy, whose tracks may well lie further out.
Assembly assemble_gcr(RecoveredTracks tracks, const Dump& dump, bool turned);
Assembly assemble_mfm(const RecoveredTracks& tracks);

}  // namespace shoebox
