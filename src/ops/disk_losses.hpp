// What a disk loses on its way into another container, track by track.
#pragma once

#include "image/disk.hpp"
#include "image/track_disk.hpp"

namespace shoebox {

/// Every sector that `after` lacks, or holds with other bytes or another status.
Losses sector_losses(const Disk& before, const Disk& after);

/// Every track or half track of `before` that `after` lacks, or holds with other blocks on it.
Losses track_losses(const TrackDisk& before, const TrackDisk& after);

/// The bad sectors, for a target that keeps no status.
Losses status_losses(const Disk& disk);

/// Says that a result is touched by the disk's bad sectors.
void report_bad_sectors(const Disk& disk, Findings& findings);

/// How many sectors most tracks have.
int usual_sector_count(const Disk& disk);

}  // namespace shoebox
